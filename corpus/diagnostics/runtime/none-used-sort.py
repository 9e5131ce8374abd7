# expect: none-used 4:7
names = ["b", "a"]
names = names.sort()
print(names[0])
