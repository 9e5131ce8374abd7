# expect: yield-outside-function 3:5
for n in range(3):
    yield n
