# expect: invalid-name 2:1
first name = "Ada"
