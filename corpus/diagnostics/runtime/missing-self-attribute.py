# expect: missing-self 6:15
class Dog:
    def __init__(self):
        self.name = "Rex"
    def bark(self):
        print(name)
Dog().bark()
