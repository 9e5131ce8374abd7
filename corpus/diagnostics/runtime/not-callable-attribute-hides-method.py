# expect: not-callable 8:1
class Box:
    def __init__(self):
        self.size = 3
    def size(self):
        return 3
Box.first = Box()
Box.first.size()
