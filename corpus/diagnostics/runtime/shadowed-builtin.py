# expect: shadowed-builtin 3:7
list = [3, 1]
print(list(range(3)))
