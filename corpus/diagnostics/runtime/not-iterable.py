# expect: not-iterable 3:13
count = 3
for step in count:
    pass
