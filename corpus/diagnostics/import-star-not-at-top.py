# expect: import-star-not-at-top 3:22
def area(r):
    from math import *
