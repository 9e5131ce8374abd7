import codecs

print(codecs.encode("Hello", "rot13"), codecs.decode(b"6869", "hex"), codecs.lookup("Latin-1").name)
print(list(codecs.iterdecode([b"\xfe", b"\xff\x00", b"a\x00b"], "utf-16")))
codecs.register_error("stars", lambda error: ("*" * (error.end - error.start), error.end))
print("a€€b".encode("ascii", "stars"))
