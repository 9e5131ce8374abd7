"""Check JSON and lay it out: `offside -m json [infile [outfile]]`."""

import argparse
import json
import sys


def main() -> None:
    parser = argparse.ArgumentParser(description="Check JSON and lay it out.")
    parser.add_argument("infile", nargs="?", default="-")
    parser.add_argument("outfile", nargs="?")
    parser.add_argument("--sort-keys", action="store_true")
    parser.add_argument("--no-ensure-ascii", dest="ensure_ascii", action="store_false")
    parser.add_argument("--json-lines", action="store_true")
    parser.add_argument("--indent", type=int, default=4)
    parser.add_argument("--tab", dest="indent", action="store_const", const="\t")
    parser.add_argument("--no-indent", dest="indent", action="store_const", const=None)
    parser.add_argument("--compact", action="store_true")
    given = parser.parse_args()
    layout: dict = {"separators": (",", ":")} if given.compact else {"indent": given.indent}
    try:
        with sys.stdin if given.infile == "-" else open(given.infile) as source:
            texts = list(source) if given.json_lines else [source.read()]
        values = [json.loads(text) for text in texts]
    except ValueError as mistake:
        raise SystemExit(mistake)
    with open(given.outfile, "w") if given.outfile else sys.stdout as output:
        for value in values:
            text = json.dumps(value, sort_keys=given.sort_keys, ensure_ascii=given.ensure_ascii,
                              **layout)
            print(text, file=output)


if __name__ == "__main__":
    main()
