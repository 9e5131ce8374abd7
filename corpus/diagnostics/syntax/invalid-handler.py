# expect: invalid-handler 4:8
try:
    pass
except KeyError, IndexError as error:
    pass
