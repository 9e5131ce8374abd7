# expect: text-as-number 3:4
age = input()
if age > 17:
    pass
