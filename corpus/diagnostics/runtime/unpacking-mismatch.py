# expect: unpacking-mismatch 3:1
line = "a b c"
first, last = line.split()
