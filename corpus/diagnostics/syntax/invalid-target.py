# expect: invalid-target 2:1
price + fee = total
