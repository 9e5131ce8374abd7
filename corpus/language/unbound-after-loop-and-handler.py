def second_turn():
    x = 1
    for _ in range(2):
        print(x)
        del x

def after_handler():
    error = None
    try:
        1 / 0
    except ZeroDivisionError as error:
        pass
    return error

def empty_loop():
    for item in ():
        pass
    return item

for function in second_turn, after_handler, empty_loop:
    try:
        function()
    except UnboundLocalError as problem:
        print(problem)
