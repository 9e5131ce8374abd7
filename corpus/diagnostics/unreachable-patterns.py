# expect: unreachable-patterns 3:10
match key:
    case QUIT:
        stop()
    case _:
        go()
