class Manager:
    def __init__(self, name, swallows=False):
        self.name, self.swallows = name, swallows
    def __enter__(self):
        return self.name
    def __exit__(self, kind, error, traceback):
        print(f"{self.name}({error!r})", end=" ")
        return self.swallows

def run(way):
    for _ in range(1):
        with Manager("outer", swallows=True), Manager("inner") as name:
            if way == "break":
                break
            if way == "continue":
                continue
            if way == "return":
                return name
            with Manager("x") as (first, second):
                pass
        return "swallowed"

for way in "break", "continue", "return", "bad target":
    print(run(way))
