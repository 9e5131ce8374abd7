# expect: missing-attribute 8:7
class Animal:
    def __init__(self):
        self.legs = 4
class Dog(Animal):
    def __init__(self):
        self.tail = True
print(Dog().legs)
