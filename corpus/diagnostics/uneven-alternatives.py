# expect: uneven-alternatives 3:10
match point:
    case [x, 0] | [0, y]:
        on_axis()
