# expect: wrong-index 4:1
items = [1, 2, 3]
middle = len(items) / 2
items[middle]
