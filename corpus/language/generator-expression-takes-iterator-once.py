# The outermost iterable is asked for its iterator at once, and only then.
class Countdown:
    left = 3
    def __next__(self):
        self.left -= 1
        if self.left < 0:
            raise StopIteration
        return self.left

class Source:
    def __iter__(self):
        print("asked")
        return Countdown()

values = (n for n in Source())
print("made")
print(list(values))
