# expect: not-callable 3:7
ages = [7, 9]
print(ages(0))
