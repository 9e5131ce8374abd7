# expect: failed-assertion 4:8
def squares(count):
    return [number * 2 for number in range(count)]
assert squares(3) == [0, 1, 4], "squares"
