# expect: missing-else 2:7
fee = 5 if heavy
