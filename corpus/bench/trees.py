# Allocating many short-lived trees beside a long-lived one.
class Node:
    def __init__(self, left, right):
        self.left = left
        self.right = right

    def size(self):
        return 1 if self.left is None else 1 + self.left.size() + self.right.size()


def grow(depth):
    return Node(None, None) if depth == 0 else Node(grow(depth - 1), grow(depth - 1))


def grow_tuples(depth):
    return (None, None) if depth == 0 else (grow_tuples(depth - 1), grow_tuples(depth - 1))


def count(tree):
    left, right = tree
    return 1 if left is None else 1 + count(left) + count(right)


lasting = grow(17)
for depth in (4, 8, 12, 16):
    for _ in range(2 ** (18 - depth)):
        assert grow(depth).size() == count(grow_tuples(depth)) == 2 ** (depth + 1) - 1
assert lasting.size() == 2**18 - 1
