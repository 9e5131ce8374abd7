# expect: raised-exception 6:5
# flags: --errors=json
try:
    {"a": 1}["b"]
except KeyError as error:
    raise ExceptionGroup("both", [OSError("one")]) from error
