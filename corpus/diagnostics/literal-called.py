# expect: literal-called 4:13
# exit: 0
def points():
    return [(0, 0) (1, 1)]
