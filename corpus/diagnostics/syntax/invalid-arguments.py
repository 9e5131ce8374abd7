# expect: invalid-arguments 2:15
print(end="", "hello")
