# expect: wrong-type 4:1
items = [1]
extra = 2
items + extra
