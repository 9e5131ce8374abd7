# expect: shadowed-module 3:1
import random
random.randint(1, 6)
