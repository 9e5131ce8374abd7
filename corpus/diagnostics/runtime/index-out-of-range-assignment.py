# expect: index-out-of-range 3:1
squares = []
squares[0] = 1
