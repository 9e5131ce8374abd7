# expect: yield-in-comprehension 3:7
def pairs(items):
    [(yield item) for item in items]
