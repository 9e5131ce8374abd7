import io
import struct

array = bytearray(b"abcd")
memoryview(array)[:2].tobytes()
array.append(1)
view = memoryview(array)
del view
array.append(2)
with memoryview(array) as view:
    view[:2] = view[2:4]
    print(bytes(view[1:3]))
array.append(3)


def grow(buffer):
    for _ in range(3):
        io.BytesIO(b"xy").readinto(memoryview(buffer)[-2:])
        buffer += struct.pack("H", len(memoryview(buffer).cast("B")))
        view = memoryview(buffer)
        view[0] += 1
        view = None
        del buffer[-1]


grow(array)
print(array)
