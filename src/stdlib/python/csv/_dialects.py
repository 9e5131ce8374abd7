"""The ways in which a table can be written."""

from __future__ import annotations

from _csv import Error

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

QUOTE_MINIMAL, QUOTE_ALL, QUOTE_NONNUMERIC, QUOTE_NONE, QUOTE_STRINGS, QUOTE_NOTNULL = range(6)

_DEFAULTS = {"delimiter": ",", "doublequote": True, "escapechar": None, "lineterminator": "\r\n",
             "quotechar": '"', "quoting": QUOTE_MINIMAL, "skipinitialspace": False, "strict": False}
_CHARACTERS = ("delimiter", "escapechar", "quotechar")
_registered: dict[str, CheckedDialect] = {}


def _check_types(options: dict[str, Any]) -> None:
    for name in _CHARACTERS:
        value = options[name]
        is_text, is_optional = isinstance(value, str), name != "delimiter"
        if not (is_text and len(value) == 1 or is_optional and value is None):
            found = f"a string of length {len(value)}" if is_text else type(value).__name__
            wanted = "a unicode character or None" if is_optional else "a unicode character"
            raise TypeError(f'"{name}" must be {wanted}, not {found}')
    for name, kind, wanted in (("lineterminator", str, "a string"), ("quoting", int, "an integer")):
        if not isinstance(options[name], kind):
            raise TypeError(f'"{name}" must be {wanted}, not {type(options[name]).__name__}')
    if not QUOTE_MINIMAL <= options["quoting"] <= QUOTE_NOTNULL:
        raise TypeError('bad "quoting" value')
    if options["quotechar"] is None and options["quoting"] != QUOTE_NONE:
        raise TypeError("quotechar must be set if quoting enabled")


def _check_clashes(options: dict[str, Any]) -> None:
    taken: dict[str, str] = {}
    for name in _CHARACTERS:
        if (value := options[name]) is None:
            continue
        is_skipped = value == " " and name != "delimiter" and options["skipinitialspace"]
        if value in "\r\n" or is_skipped:
            raise ValueError(f"bad {name} value")
        if value in options["lineterminator"]:
            raise ValueError(f"bad {name} or lineterminator value")
        if taken.setdefault(value, name) != name:
            raise ValueError(f"bad {taken[value]} or {name} value")


class CheckedDialect:
    """A full set of options that make sense together. It cannot be changed."""

    __slots__ = tuple(_DEFAULTS)

    def __init__(self, dialect: Any = None, **given: Any) -> None:
        for name in given.keys() - _DEFAULTS.keys():
            raise TypeError(f"this function got an unexpected keyword argument '{name}'")
        if isinstance(dialect, str):
            dialect = get_dialect(dialect)
        given = {name: getattr(dialect, name) for name in _DEFAULTS
                 if hasattr(dialect, name)} | given
        options = _DEFAULTS | given
        if options["quotechar"] is None and "quoting" not in given:
            options["quoting"] = QUOTE_NONE
        _check_types(options)
        _check_clashes(options)
        for name, value in options.items():
            object.__setattr__(self, name, bool(value) if type(_DEFAULTS[name]) is bool else value)

    def __setattr__(self, name: str, value: object = None) -> None:
        raise AttributeError(f"attribute '{name}' of '_csv.Dialect' objects is not writable")

    def __delattr__(self, name: str) -> None:
        setattr(self, name, None)

    def __reduce__(self) -> Any:
        raise TypeError("cannot pickle 'Dialect' instances")


def register_dialect(name: str, dialect: Any = None, /, **options: Any) -> None:
    """Give a dialect a name."""
    if not isinstance(name, str):
        raise TypeError("dialect name must be a string")
    _registered[name] = CheckedDialect(dialect, **options)


def get_dialect(name: str) -> CheckedDialect:
    """Return the dialect of this name."""
    if name not in _registered:
        raise Error("unknown dialect")
    return _registered[name]


def unregister_dialect(name: str) -> None:
    """Forget the dialect of this name."""
    get_dialect(name)
    del _registered[name]


def list_dialects() -> list[str]:
    """Return the names of the dialects."""
    return list(_registered)


class Dialect:
    """A base class for dialects, whose attributes are their options."""

    __module__ = "csv"

    delimiter: Any = None
    doublequote: Any = None
    escapechar: Any = None
    lineterminator: Any = None
    quotechar: Any = None
    quoting: Any = None
    skipinitialspace: Any = None

    def __init__(self) -> None:
        try:
            CheckedDialect(self)
        except TypeError as mistake:
            raise Error(str(mistake)) from None


class excel(Dialect):
    __module__ = "csv"

    delimiter = ","
    doublequote = True
    lineterminator = "\r\n"
    quotechar = '"'
    quoting = QUOTE_MINIMAL
    skipinitialspace = False


class excel_tab(excel):
    __module__ = "csv"

    delimiter = "\t"


class unix_dialect(excel):
    __module__ = "csv"

    lineterminator = "\n"
    quoting = QUOTE_ALL


register_dialect("excel", excel)
register_dialect("excel-tab", excel_tab)
register_dialect("unix", unix_dialect)
