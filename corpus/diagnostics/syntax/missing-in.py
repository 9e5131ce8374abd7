# expect: missing-in 2:10
for name names:
    print(name)
