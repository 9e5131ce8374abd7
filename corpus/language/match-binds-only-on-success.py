class Point:
    __match_args__ = "x", "y"
    def __init__(self, x, y):
        self.x, self.y = x, y

def classify(subject):
    first = "untouched"
    match subject:
        case [first, 0]:
            return "ends in zero", first
        case [1, *_, last] | [last, _, _, 2]:
            return "either", last
        case [_, *middle, 9] if middle:
            return "middle", middle
        case {"x": 1 | 2 as small, **rest}:
            return "mapping", small, rest
        case Point(x, y=0) | Point(0, x):
            return "axis", x
        case str() | None | -1.5 | 1 + 2j:
            return "literal"
    return first

for subject in ([5, 0], [5, 6], (1, 7, 8), [3, 0, 0, 2], [0, 4, 9], {"x": 2, "y": 3}, {"x": 3},
                Point(4, 0), Point(0, 5), Point(1, 1), "ab", None, -1.5, 1 + 2j):
    print(classify(subject))
