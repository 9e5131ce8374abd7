# expect: undefined-name 2:1
greet()
def greet():
    pass
