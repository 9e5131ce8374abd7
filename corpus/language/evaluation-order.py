def note(value):
    print(value, end=" ")
    return value

@note(lambda function: function) if note("decorator") is None else (lambda function: function)
def function(a=note("default"), *rest, b=note("keyword default"), **named): ...
print()
function(note(1), b=note(4), *[note(2), note(3)], **{note("k"): note(5)})
print()
table = {note("key"): note(0)}
table[note("key")] += note(1)
table[note("target")] = note("value")
print()
print({note("k"): note("v") for _ in note("i")}, note(1) < note(0) < note(2))
