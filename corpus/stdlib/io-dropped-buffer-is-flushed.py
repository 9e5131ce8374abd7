import io


class Printing(io.RawIOBase):
    def writable(self):
        return True

    def write(self, data):
        print(bytes(data))
        return len(data)


io.BufferedWriter(Printing()).write(b"kept")
