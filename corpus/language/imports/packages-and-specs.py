import sys

import shapes
from shapes import *

print(circle.HOME, square.circle is circle, __spec__)
spec = shapes.__spec__
print(spec.name, spec.origin == shapes.__file__, spec.submodule_search_locations == shapes.__path__)
print(type(shapes.__loader__).__name__, sys.__spec__.origin)
