"""Runs tests that are named on the command line, or else discovers them."""

import sys
from unittest import main

sys.argv[0] = f"{sys.executable.rpartition('/')[2]} -m unittest"
main(module=None)
