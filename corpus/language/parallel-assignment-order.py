def run():
    items, i = [0, 1, 2], 0
    i, items[i] = 2, "a"
    items[i], i = items[i] + "b", 1
    print(items, i)
    items[i], i = divmod(7, 7)
    print(items, i)
    a, b, c = 1, 2, 3
    a, b, c = c, a, b
    a, a = a, b
    print(a, b, c)
    pair = 1, 2
    pair, other = copy = pair
    print(pair, other, copy)
run()
