# expect: mixed-literals 2:8
data = b"id" "7"
