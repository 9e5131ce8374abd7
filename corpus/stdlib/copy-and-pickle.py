import copy
import pickle


class Node:
    __slots__ = ("value", "links")

    def __init__(self, value):
        self.value, self.links = value, [self]


node = Node({"a": (1, 2.5, b"x")})
for twin in copy.copy(node), copy.deepcopy(node), pickle.loads(pickle.dumps(node)):
    print(twin.value, twin.value is node.value, twin.links[0] is twin)
data = {"text": "é", "numbers": [1, 300, -70000, 2**70], "set": {None}}
for protocol in range(6):
    print(pickle.loads(pickle.dumps(data, protocol)) == data, end=" ")
print(pickle.dumps(data))
