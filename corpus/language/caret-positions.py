# Where each kind of failure is underlined.
import traceback

class Broken:
    def __enter__(self): ...
    def __exit__(self, *details): raise KeyError
    def method(self, *arguments): raise KeyError

for source in [
    "(Broken()\n  .missing)", "(Broken()\n  .method(1,\n    2))", "(Broken()\n  .method(*[]))",
    "(traceback\n  .format_tb(1))", "(None\n  .name) = 1", "x = 1\nx += 'a'", "x = {}\nx[1] += 1",
    "@print\n@int\ndef f(): ...", "for a in 5: ...", "for a, b in [5]: ...", "a, (b, c) = 1, 2",
    "with 5: ...", "with Broken() as b: ...", "assert 1 > 2, 'no'", "[a for a in [1] for b in a]",
    "{[]: 1 for a in [1]}", "{[a] for a in [1]}", "(a for a in 5)", "if 1 < 2 < 'a': ...",
    "f'a {1:z} b'", "print(**5)", "[0, *5]", "from traceback import nothing", "del nothing",
    "match 1:\n  case print(): ...", "class C(5): ...", "try: 1 / 0\nexcept 5: ...", "-'a'",
]:
    try:
        exec(compile(source, "<case>", "exec"))
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[1]
        print(repr(source), f"{frame.lineno}:{frame.colno}-{frame.end_lineno}:{frame.end_colno}")
