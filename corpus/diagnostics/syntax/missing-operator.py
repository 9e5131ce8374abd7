# expect: missing-operator 2:8
area = 2r
