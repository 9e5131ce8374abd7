from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, MutableSequence, Sequence, Set
import numbers


class Shape(ABC):
    @abstractmethod
    def area(self): ...


try:
    Shape()
except TypeError as error:
    print(error)


class Squares(Sequence):
    def __len__(self):
        return 4

    def __getitem__(self, index):
        return range(4)[index] ** 2


print(list(reversed(Squares())), 9 in Squares(), Squares().index(4))
match Squares():
    case [first, *_, last]:
        print(first, last)
print([isinstance([], kind) for kind in (Iterable, MutableSequence, Mapping, Set)])
print(isinstance(1, numbers.Rational), isinstance(1.0, numbers.Rational))
print(issubclass(Squares, Shape), issubclass(Shape.register(Squares), Shape))
