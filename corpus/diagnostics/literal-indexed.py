# expect: literal-indexed 4:13
# exit: 0
def grid():
    return [[1, 2] [3, 4]]
