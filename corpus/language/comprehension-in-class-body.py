# Only the first iterable is evaluated in the class; the rest skips it.
size = "global"
class Grid:
    size = 2
    rows = [size for _ in range(size)]
    makers = [lambda: n for n in range(size)]
print(Grid.rows, [make() for make in Grid.makers], hasattr(Grid, "n"))
