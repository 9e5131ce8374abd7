import argparse
import contextlib
import os
import sys

os.environ["COLUMNS"] = "70"
parser = argparse.ArgumentParser("pack", description="Pack files into one archive.")
parser.add_argument("files", nargs="+", help="what to pack")
parser.add_argument("-l", "--level", type=int, choices=range(3), default=1,
                    help="how hard to try, where more is slower (default %(default)s)")
parser.add_argument("-v", "--verbose", action="count", default=0)
parser.add_argument("--keep", action=argparse.BooleanOptionalAction)
print(parser.parse_args("-vvl2 a b --no-k".split()))
parser.print_help()
for words in ([], ["a", "-l", "x"], ["a", "--fast"]):
    with contextlib.suppress(SystemExit), contextlib.redirect_stderr(sys.stdout):
        parser.parse_args(words)
