# expect: conflicting-declaration 3:5
def bump(count):
    global count
