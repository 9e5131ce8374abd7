from array import array

numbers = array("h", range(6))
numbers[1::2] = array("h", [-1, -3, -5])
del numbers[::4]
numbers += numbers[:1] * 2
print(numbers, numbers.pop(), numbers.index(-3), bytes(numbers[:2]), sum(numbers))
print(array("f", [0.1]), array("w", "é🐍"), array("b", [1]) == array("d", [1]))
try:
    numbers.append(1 << 20)
except OverflowError as error:
    print(error)
