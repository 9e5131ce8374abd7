class Noisy:
    def __init__(self, name):
        self.name = name

    def __del__(self):
        print("freed", self.name)


def scope():
    local = Noisy("local")
    print("in scope")


first = second = Noisy("shared")
del first
print("one name left")
del second
print("no name left")
rebound = Noisy("old")
rebound = Noisy("new")
print("rebound")
scope()
print("returned")
items = [Noisy("item")]
items.pop()
print("popped")
