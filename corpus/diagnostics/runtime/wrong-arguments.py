# expect: wrong-arguments 5:1
def area(width, height=1, *,
         unit="m"):
    return width * height
area(1, 2, 3)
