# expect: missing-key 3:1
ages = {"Ann": 7}
ages.pop("ann")
