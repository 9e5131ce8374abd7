from . import circle

try:
    circle.NAME
except AttributeError as error:
    print(str(error).rpartition("' ")[2])
