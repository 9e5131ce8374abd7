# expect: malformed-type-parameters 2:11
def first[](items):
    pass
