# expect: missing-key 4:7
ages = {"Ann": 7, "Anna": 8, "Robert": 9}
name = "anna "
print(ages[name])
