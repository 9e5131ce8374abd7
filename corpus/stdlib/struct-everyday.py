import struct

packed = struct.pack(">hI3sd?e", -2, 70000, b"abcd", 0.5, True, 1.5)
print(packed, struct.unpack(">hI3sd?e", packed), struct.calcsize("bi"), struct.calcsize("=bi"))
buffer = bytearray(6)
struct.Struct("<H").pack_into(buffer, -2, 513)
print(buffer, list(struct.iter_unpack("<Bx", buffer)))
for attempt in (lambda: struct.pack("B", 256), lambda: struct.unpack("i", b"")):
    try:
        attempt()
    except struct.error as error:
        print(error)
