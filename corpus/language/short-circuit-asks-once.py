class Loud:
    def __bool__(self):
        print("asked", end=" ")
        return False
    def __repr__(self):
        return "loud"

loud = Loud()
print(loud and 1 or 2)
print((loud and 1) and 2)
print((0 or loud and 1) or 3)
print(not (loud and 1))
print(((loud and 1) if 1 else 0) or 4)
