import io

text = io.StringIO("é1\r\né2\n", newline=None)
print(repr(text.readline()), text.tell(), text.write("€"), repr(text.getvalue()))
text.seek(8)
text.write("z")
print(repr(text.getvalue()), text.truncate(2), repr(text.getvalue()))

data = io.BytesIO(b"caf\xc3\xa9\nrest")
wrapper = io.TextIOWrapper(data, encoding="utf-8")
print(list(wrapper), wrapper.detach().tell())


class Countdown(io.RawIOBase):
    left = 3

    def readable(self):
        return True

    def readinto(self, buffer):
        self.left -= 1
        buffer[:2] = b"%d\n" % max(self.left, 0)
        return 2 if self.left >= 0 else 0


print(io.TextIOWrapper(io.BufferedReader(Countdown()), "ascii").readlines())
