# expect: missing-attribute 5:7
class Dog:
    def __init__(self, name):
        name = name
print(Dog("Rex").name)
