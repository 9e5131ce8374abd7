def outer():
    global made_global
    def made_global(): ...
    class Inner:
        function = lambda: lambda: 0
    return Inner.function(), next(lambda: 0 for _ in "a"), [lambda: 0 for _ in "a"][0], made_global

for function in outer():
    print(function.__qualname__)
