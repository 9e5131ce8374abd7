# expect: unterminated-string 3:17
def area(r):
    """The area.""
    return r * r

def side(a):
    """The side."""
    return a ** 0.5
