import weakref


class Node:
    live = 0

    def __init__(self):
        Node.live += 1

    def __del__(self):
        Node.live -= 1


def in_function():
    node = Node()
    link = weakref.ref(node, lambda dead: print("called back"))
    print(link() is node)
    node = None
    print(link())


in_function()
node = Node()
table = weakref.WeakValueDictionary(key=node)
print(len(table), Node.live)
node = None
print(len(table), Node.live)
