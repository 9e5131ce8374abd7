# expect: unpacking-mismatch 3:5
ages = {"Ann": 7}
for name, age in ages:
    pass
