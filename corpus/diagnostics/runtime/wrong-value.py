# expect: wrong-value 4:1
items = [1, 2]
wanted = 3
items.remove(wanted)
