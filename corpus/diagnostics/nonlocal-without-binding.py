# expect: nonlocal-without-binding 5:5
# expect: nonlocal-without-binding 5:5
count = 0
def bump():
    nonlocal count, total
