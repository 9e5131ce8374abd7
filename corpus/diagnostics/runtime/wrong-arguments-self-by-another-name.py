# expect: wrong-arguments 5:1
class Dog:
    def bark(this):
        pass
Dog().bark(3)
