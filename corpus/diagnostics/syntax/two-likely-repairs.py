# expect: invalid-number 2:8
mode = 0755
