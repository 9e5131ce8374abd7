# expect: repeated-capture 3:14
match pair:
    case [n, n]:
        same()
