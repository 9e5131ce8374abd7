# expect: wrong-arguments 5:1
class Dog:
    def __int__(self, name):
        self.name = name
Dog("Rex")
