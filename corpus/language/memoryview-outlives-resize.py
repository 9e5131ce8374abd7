# CPython raises the BufferError at `append`, and offside at the view's next use.
array = bytearray(b"abc")
views = [memoryview(array)]
try:
    array.append(0)
    print(views[0][0])
except BufferError:
    print("BufferError")
