def run():
    x = "outer"
    try:
        [1 / x for x in (1, 0)]
    except ZeroDivisionError:
        print(x)
    batches = [[lambda: x for x in range(n)] for n in (1, 2)]
    print([[read() for read in batch] for batch in batches], x)
    print([last := x for x in "ab"], last, sorted(locals()))
run()
