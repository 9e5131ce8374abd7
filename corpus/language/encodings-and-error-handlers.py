for encoding in ("utf-8-sig", "utf-16", "utf-32-be", "cp1252", "unicode_escape"):
    data = "é€".encode(encoding)
    print(data, data.decode(encoding))
for handler in ("ignore", "replace", "backslashreplace", "xmlcharrefreplace", "namereplace"):
    print("a€".encode("ascii", handler))
for handler in ("ignore", "replace", "backslashreplace", "surrogateescape"):
    print(ascii(b"a\xe2\x82b\xff".decode("utf-8", handler)))
for attempt in (lambda: b"a\xe2\x82".decode(), lambda: "a€€".encode("latin-1"),
                lambda: "\ud800".encode(), lambda: "".encode("nonesuch")):
    try:
        attempt()
    except (UnicodeError, LookupError) as error:
        print(error)
