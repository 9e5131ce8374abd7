def run(way):
    for _ in range(1):
        try:
            try:
                if way == "break":
                    break
                if way == "continue":
                    continue
                if way == "return":
                    return way
                if way == "raise":
                    raise KeyError
            finally:
                print(way, "inner", end=" ")
                way = "changed"
        except KeyError:
            print("caught", end=" ")
        finally:
            print("outer", end=" ")
    else:
        print("else", end=" ")

for way in "fall", "break", "continue", "return", "raise":
    print(run(way))
