# A constraint solver: changes spread along a chain of equalities and scales.
class Variable:
    def __init__(self, name):
        self.name = name
        self.value = 0
        self.constraints = []
        self.mark = 0


class Constraint:
    def __init__(self, source, target):
        self.source = source
        self.target = target
        source.constraints.append(self)
        target.constraints.append(self)

    def other(self, variable):
        return self.target if variable is self.source else self.source

    def satisfy(self, changed):
        if changed is self.source:
            self.target.value = self.forward(changed.value)
        else:
            self.source.value = self.backward(changed.value)


class Equal(Constraint):
    def forward(self, value):
        return value

    backward = forward


class Offset(Constraint):
    def __init__(self, source, target, amount):
        super().__init__(source, target)
        self.amount = amount

    def forward(self, value):
        return value + self.amount

    def backward(self, value):
        return value - self.amount


class Planner:
    def __init__(self):
        self.mark = 0

    def change(self, variable, value):
        self.mark += 1
        variable.value, variable.mark = value, self.mark
        todo = [variable]
        while todo:
            changed = todo.pop()
            for constraint in changed.constraints:
                other = constraint.other(changed)
                if other.mark != self.mark:
                    constraint.satisfy(changed)
                    other.mark = self.mark
                    todo.append(other)


chain = [Variable(f"v{n}") for n in range(501)]
for n, (left, right) in enumerate(zip(chain, chain[1:])):
    Equal(left, right) if n % 2 else Offset(left, right, 2)
planner = Planner()
for value in range(2000):
    planner.change(chain[0], value)
    assert chain[-1].value == value + 500
    planner.change(chain[-1], value)
    assert chain[0].value == value - 500
