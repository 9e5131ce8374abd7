# expect: text-as-number 3:12
def total(item, fee):
    return item["price"] + fee
print(total({"price": "3.50"}, 2))
