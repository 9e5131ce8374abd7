# A closure sees a variable that is bound, rebound or deleted after the closure is made.
def later():
    read = lambda: x
    try:
        read()
    except NameError as error:
        print(error)
    x = 1
    print(read())
    x = 2
    print(read())
    del x
    try:
        read()
    except NameError as error:
        print(type(error).__name__)

def maybe(flag):
    if flag:
        y = "set"
    return lambda: y

later()
print(maybe(True)())
try:
    maybe(False)()
except NameError as error:
    print(error)
