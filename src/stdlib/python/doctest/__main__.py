"""Checks the examples in the modules and text files that the command line names."""

import argparse
import doctest
import os
import sys


def main() -> int:
    parser = argparse.ArgumentParser(description="Check the examples in docstrings.")
    parser.add_argument("-v", "--verbose", action="store_true", help="show each example")
    parser.add_argument("-o", "--option", action="append", default=[], metavar="FLAG",
                        choices=list(doctest.OPTIONFLAGS_BY_NAME), help="turn on an option flag")
    parser.add_argument("-f", "--fail-fast", action="append_const", dest="option",
                        const="FAIL_FAST", help="stop at the first failure")
    parser.add_argument("file", nargs="+", help="a module, or a text file")
    arguments = parser.parse_args()
    flags = sum({doctest.OPTIONFLAGS_BY_NAME[name] for name in arguments.option})
    for filename in arguments.file:
        if filename.endswith(".py"):
            folder, name = os.path.split(filename)
            sys.path.insert(0, folder)
            module = __import__(name[:-3])
            sys.path.remove(folder)
            results = doctest.testmod(module, verbose=arguments.verbose, optionflags=flags)
        else:
            results = doctest.testfile(filename, False, verbose=arguments.verbose,
                                       optionflags=flags)
        if results.failed:
            return 1
    return 0


sys.exit(main())
