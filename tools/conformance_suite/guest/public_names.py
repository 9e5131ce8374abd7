"""Answers one question about the standard modules. Both it and the answer are JSON.

modules  which can be imported?
public   what are the public names of these modules?
missing  which of these names does each module lack?
"""

import json
import sys
import warnings

SUBMODULES = ["collections.abc", "importlib.util", "logging.handlers", "string.templatelib",
              "unittest.mock"]


def load(name: str) -> object:
    try:
        return __import__(name, fromlist=["__name__"])
    except ImportError:
        return None


def public(module: object) -> list[str]:
    names = getattr(module, "__all__", None) or dir(module)
    return [name for name in names if not name.startswith("_")
            and not isinstance(getattr(module, name, None), type(sys))]


def answer(question: str, subject: dict[str, list[str]]) -> dict[str, list[str]]:
    if question == "modules":
        names = sorted([*sys.stdlib_module_names, *SUBMODULES])
        return {name: [] for name in names if not name.startswith("_") and load(name)}
    if question == "public":
        return {name: public(module) for name in subject if (module := load(name))}
    return {name: sorted(member for member in members if not hasattr(load(name), member))
            for name, members in subject.items()}


warnings.simplefilter("ignore")
print(json.dumps(answer(sys.argv[1], json.load(sys.stdin))))
