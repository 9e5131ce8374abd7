# expect: none-used 9:1
class Cart:
    def __init__(self):
        self.items = []
    def add(self, item):
        self.items = self.items.append(item)
cart = Cart()
cart.add("jam")
cart.items[0]
