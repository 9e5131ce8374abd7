# expect: malformed-pattern 3:21
match point:
    case Point(x=0, y):
        pass
