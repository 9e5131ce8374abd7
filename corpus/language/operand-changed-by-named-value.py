def run(n, items):
    print(n + (n := 10), n)
    items[n % 3], n = (n := 2), n + 1
    print(items, n)
    n += (n := 100)
    print(n, n < (n := 0) < n + 1)
run(1, [0, 0, 0])
