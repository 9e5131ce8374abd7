data = bytes.fromhex("00 ff 41") + b"'b c"
print(data, data[1], data[::-2], data.hex(":", 2), 65 in data, data.upper().split())
array = bytearray(b"abcdef")
array[1:3] = [88]
del array[::2]
array += b"!"
array.extend(range(48, 51))
array.insert(0, 62)
del array[:1]
print(array, array.pop(), array == b"Xe!01", b"-".join([array, b"z"]))
for attempt in (lambda: bytes([256]), lambda: bytes("a"), lambda: b"a" + "a", lambda: array[9]):
    try:
        attempt()
    except Exception as error:
        print(repr(error))
