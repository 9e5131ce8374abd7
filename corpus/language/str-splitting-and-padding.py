print(" a\u3000b \x1c c ".split(), " a b c ".split(None, 1), " a b c ".rsplit(None, 1))
print("a,,b".split(","), "aaa".rsplit("aa"), "a\r\nb\u2028c\n".splitlines(True))
print("é".center(4, "·"), "ab".center(5, "*"), "-4".zfill(5), "é\tb".expandtabs(4))
print("abc".translate(str.maketrans("ab", "xy", "c")), "abc".translate({97: "<>", 98: None}))
