import sys


def show(first):
    view = sys._getframe().f_locals
    second = 2
    print(type(view).__name__, view["first"], view["second"], "third" in view, view.keys())


show(1)
