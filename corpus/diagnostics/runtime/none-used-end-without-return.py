# expect: none-used 6:7
def find(items, wanted):
    for index, item in enumerate(items):
        if item == wanted:
            return index
print([1, 2][find([1, 2], 3)])
