print("%5s|%-5.2s|%r|%a|%c%c|%%" % ("é", "abc", "é", "é", 233, "x"))
print("%05d|%+.3d|%#x|%#o|%*d|%d" % (-42, 7, 255, 8, -4, 1, 3.9))
print("%08.2f|%e|%g|%#.0f" % (-3.14159, 1234.5, 1e-5, 2), "%(a)s %(b)d" % {"a": [1], "b": 2})
print(b"%s %b %d %r %c" % (b"a", bytearray(b"b"), 3, "é", 65))
for pattern, values in (("%d", "a"), ("%s %s", 1), ("%s", (1, 2)), ("%y", 1), (b"%s", "a")):
    try:
        pattern % values
    except (TypeError, ValueError) as error:
        print(repr(error))
