# Levels that capture nothing, and class bodies, lie between a variable and its user.
def outer(a):
    def empty():
        def middle(b):
            class Holder:
                a = "class"
                seen = a, b
                def method(self, c):
                    return lambda: (a, b, c)
            return Holder
        return middle
    return empty

holder = outer(1)()(2)
print(holder.seen, holder().method(3)())
