# expect: invalid-string-prefix 2:8
data = bf"{1}"
