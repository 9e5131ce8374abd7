# expect: unbound-local 5:17
def counter():
    count = 0
    def tick():
        count = count + 1
    tick()
counter()
