import io
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress


@contextmanager
def tag(name):
    print(f"<{name}>")
    try:
        yield name
    finally:
        print(f"</{name}>")


with suppress(KeyError), ExitStack() as stack:
    print([stack.enter_context(tag(name)) for name in "ab"])
    stack.callback(print, "first to go")
    raise KeyError
with redirect_stdout(io.StringIO()) as caught:
    tag("p")(print)("decorated")
print(repr(caught.getvalue()))
