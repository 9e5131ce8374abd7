# expect: repeated-pattern-key 3:10
match row:
    case {1: a, 1.0: b}:
        pass
