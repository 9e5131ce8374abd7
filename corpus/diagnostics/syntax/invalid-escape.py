# expect: invalid-escape 2:11
path = "C:\Users"
