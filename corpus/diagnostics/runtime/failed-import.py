# expect: failed-import 2:1
from math import sqr
