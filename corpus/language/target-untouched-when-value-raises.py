def run(x, zero):
    for attempt in range(4):
        try:
            if attempt == 0:
                x = x + 1 and 1 / zero
            elif attempt == 1:
                x = [1 / n for n in (1, zero)]
            elif attempt == 2:
                x = 0 < x < 1 / zero
            else:
                x, y, z = 1, 2
        except (ZeroDivisionError, ValueError):
            print(x)
run(5, 0)
