import gc


class Noisy:
    def __init__(self, name):
        self.name = name

    def __del__(self):
        print("freed", self.name)


left, right = Noisy("left"), Noisy("right")
left.other, right.other = right, left
del left, right
print("dropped")
gc.collect()
print("collected")
