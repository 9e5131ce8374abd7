# expect: undefined-name 3:7
import math
print(sqrt(2))
