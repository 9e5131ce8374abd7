class Shape:
    Unit = int
    size: Unit
    def scale(self, by: Unit): ...

Shape.Unit = float
print(Shape.__annotations__, Shape.scale.__annotations__, "__classdictcell__" in vars(Shape))
