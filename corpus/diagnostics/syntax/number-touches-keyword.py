# exit: 0
# expect: number-touches-keyword 3:8
size = 1if True else 2
