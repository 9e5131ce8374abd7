# expect: uncalled-function 3:1
items = []
items.append[3]
