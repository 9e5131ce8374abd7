array = bytearray(b"abcdefgh")
with memoryview(array) as view:
    view[::2] = b"ACEG"
    print(array, view[::-3].tobytes(), view.cast("H")[0], view.cast("B", [2, 4]).tolist())
    try:
        array.append(0)
    except BufferError as error:
        print(error)
array.append(33)
print(array)
try:
    view[0]
except ValueError as error:
    print(error)
