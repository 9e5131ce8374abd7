# expect: wrong-arguments 5:1
class Dog:
    def bark(self):
        pass
Dog.bark()
