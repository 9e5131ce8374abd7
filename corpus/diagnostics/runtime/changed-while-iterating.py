# expect: changed-while-iterating 3:13
stock = {"jam": 0, "tea": 1}
for name in stock:
    del stock[name]
