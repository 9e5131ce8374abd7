# expect: masked-attribute-error 8:9
class Hive:
    frames = [3, 4]
    @property
    def honey(self):
        return sum(self.frams)
    def __getattr__(self, wanted):
        raise AttributeError(wanted)
print(Hive().honey)
