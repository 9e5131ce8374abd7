# expect: invalid-parameters 2:16
def pay(fee=0, price):
    pass
