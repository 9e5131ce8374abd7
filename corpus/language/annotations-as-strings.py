from __future__ import annotations

a: dict[ str,list[(int)] ]|None
b: (1+2)*-3**(4 if x else 5)
c: lambda x, /, y=1, *, z: (x, y)
d: f"{x!r:>{width}} {{}}" + 'it\'s' + b"\xff" + 1e999 + 0x10
e: Call(*args, key=[n for n in (1, 2) if not n], **more)[1:2, ::3, ...]
f: {1: 2, **rest} and {1} or (1,) < () is not 1 .real
g: lambda *args: t"{ x }"
for text in __annotations__.values():
    print(text)

def function(x: unknown, *rest: *Ts) -> "quoted": ...
print(function.__annotations__)
