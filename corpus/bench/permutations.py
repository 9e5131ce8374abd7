# Permutations by slicing, and pancake flips on each.
def permutations(items):
    if len(items) <= 1:
        return [items]
    found = []
    for index in range(len(items)):
        for rest in permutations(items[:index] + items[index + 1:]):
            found.append([items[index]] + rest)
    return found


def flips(stack):
    count = 0
    while stack[0]:
        top = stack[0]
        stack[:top + 1] = stack[top::-1]
        count += 1
    return count


most = 0
for first in range(9):
    others = [n for n in range(9) if n != first]
    most = max(most, max(flips([first] + rest) for rest in permutations(others)))
assert most == 30
