# expect: not-subscriptable 3:1
digits = map(int, "12")
digits[0]
