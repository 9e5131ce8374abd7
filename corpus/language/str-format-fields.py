print("{0[a]} {1.imag} {name!r:>6} {0[0]} {{}}".format({"a": 1, 0: 2}, 3j, name="é"))
print("{:{}^{}.{}}".format("abcdef", "*", 7, 3), "{a}".format_map({"a": 1}))
for pattern in ("{", "}", "{0}{}", "{1}", "{x}", "{!z}", "{:+}", "{0.}"):
    try:
        pattern.format("a")
    except (ValueError, LookupError) as error:
        print(repr(error))
