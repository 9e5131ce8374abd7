# expect: invalid-import 2:1
import sqrt from math
