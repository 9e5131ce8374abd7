from . import square

NAME = "circle"
HOME = __spec__.name, __spec__.parent, type(__builtins__).__name__
