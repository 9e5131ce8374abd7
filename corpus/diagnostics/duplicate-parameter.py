# expect: duplicate-parameter 2:16
def area(side, side):
    return side * side
