# expect: invalid-number 2:9
month = 09
