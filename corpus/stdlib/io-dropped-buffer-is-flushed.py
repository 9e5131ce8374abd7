import gc
import io


class Printing(io.RawIOBase):
    def writable(self):
        return True

    def write(self, data):
        print(bytes(data))
        return len(data)


def write_and_drop():
    io.BufferedWriter(Printing()).write(b"kept")


write_and_drop()
gc.collect()
print("end")
