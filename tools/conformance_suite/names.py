"""Lists the public names that the reference Python's modules have and offside's lack."""

import argparse
import json
import os
import shlex
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent


def ask(python: str, question: str, subject: dict) -> dict[str, list[str]]:
    command = [*shlex.split(python), str(HERE / "guest" / "public_names.py"), question]
    return json.loads(subprocess.check_output(command, input=json.dumps(subject), text=True))


def main(arguments: list[str]) -> int:
    build = Path(os.environ.get("OFFSIDE_BUILD", HERE.parents[1] / "build"))
    parser = argparse.ArgumentParser("tools/conformance names", description=__doc__)
    parser.add_argument("--offside", default=shlex.quote(str(build / "offside")))
    parser.add_argument("--reference", default=os.environ.get("OFFSIDE_REFERENCE", "python3.14"),
                        help="CPython 3.14 (default: $OFFSIDE_REFERENCE, or python3.14)")
    options = parser.parse_args(arguments)
    try:
        public = ask(options.reference, "public", ask(options.offside, "modules", {}))
        missing = ask(options.offside, "missing", public)
    except (OSError, subprocess.CalledProcessError) as error:
        parser.error(str(error))
    for module, names in missing.items():
        print(f"{module} ({len(names)} of {len(public[module])}):", *names)
    return 0
