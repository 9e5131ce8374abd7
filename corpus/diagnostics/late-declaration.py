# expect: late-declaration 4:5
def bump():
    print(count)
    global count
