# expect: missing-def 2:1
greet(name):
    print(name)
