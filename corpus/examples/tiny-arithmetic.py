# flags: --dialect=tiny
1 + 2 * 3 - 4 / 5

def average(a, b):
    return (a + b) / 2

average(3, 8)
