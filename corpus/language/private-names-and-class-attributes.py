class _Account:
    """First line.

        Indented.
    Last.
    """
    def __init__(self, *, __opening=1):
        self.__balance, self.owner = __opening, None
    def __audit(self):
        return [__class__.__name__ for _ in "a"]

print(vars(_Account()), _Account.__init__.__kwdefaults__, _Account()._Account__audit())
print(_Account.__static_attributes__, _Account.__firstlineno__, repr(_Account.__doc__))
