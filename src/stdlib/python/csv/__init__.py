"""Reading and writing tables of comma-separated values."""

from __future__ import annotations

from _csv import Error, field_size_limit, make_reader, make_writer

from ._dialects import (QUOTE_ALL, QUOTE_MINIMAL, QUOTE_NONE, QUOTE_NONNUMERIC, QUOTE_NOTNULL,
                        QUOTE_STRINGS, CheckedDialect, Dialect, excel, excel_tab, get_dialect,
                        list_dialects, register_dialect, unix_dialect, unregister_dialect)
from ._sniffer import Sniffer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable, Iterator

__all__ = ["QUOTE_ALL", "QUOTE_MINIMAL", "QUOTE_NONE", "QUOTE_NONNUMERIC", "QUOTE_NOTNULL",
           "QUOTE_STRINGS", "Dialect", "DictReader", "DictWriter", "Error", "Sniffer", "excel",
           "excel_tab", "field_size_limit", "get_dialect", "list_dialects", "reader",
           "register_dialect", "unix_dialect", "unregister_dialect", "writer"]


def reader(iterable: Iterable[str], /, dialect: Any = None, **options: Any) -> Any:
    """Return an iterator of the rows in lines of text, each a list of strings."""
    return make_reader(iterable, CheckedDialect(dialect, **options))


def writer(fileobj: Any, /, dialect: Any = None, **options: Any) -> Any:
    """Return an object whose `writerow` writes to a text file."""
    return make_writer(fileobj, CheckedDialect(dialect, **options))


def _reusable(names: Any) -> Any:
    return list(names) if names is not None and iter(names) is names else names


class DictReader:
    """Yields each row as a dict. Unless they are given, the keys are the first row."""

    __class_getitem__: Any = classmethod(type(list[int]))

    def __init__(self, f: Iterable[str], fieldnames: Any = None, restkey: Any = None,
                 restval: Any = None, dialect: Any = "excel", *args: Any, **options: Any) -> None:
        self._fieldnames = _reusable(fieldnames)
        self.restkey = restkey
        self.restval = restval
        self.dialect = dialect
        self.reader = reader(f, dialect, *args, **options)

    @property
    def line_num(self) -> int:
        return self.reader.line_num

    @property
    def fieldnames(self) -> Any:
        if self._fieldnames is None:
            self._fieldnames = next(self.reader, None)
        return self._fieldnames

    @fieldnames.setter
    def fieldnames(self, names: Any) -> None:
        self._fieldnames = names

    def __iter__(self) -> Iterator[dict]:
        return self

    def __next__(self) -> dict:
        names = self.fieldnames
        while not (row := next(self.reader)):
            pass
        record = dict(zip(names, row))
        if len(row) > len(names):
            record[self.restkey] = row[len(names):]
        elif len(row) < len(names):
            record.update(dict.fromkeys(names[len(row):], self.restval))
        return record


class DictWriter:
    """Writes dicts as rows, with their values in the order of the field names."""

    __class_getitem__: Any = classmethod(type(list[int]))

    def __init__(self, f: Any, fieldnames: Any, restval: Any = "", extrasaction: str = "raise",
                 dialect: Any = "excel", *args: Any, **options: Any) -> None:
        self.fieldnames = _reusable(fieldnames)
        self.restval = restval
        self.extrasaction = extrasaction.lower()
        if self.extrasaction not in ("raise", "ignore"):
            raise ValueError(f"extrasaction ({self.extrasaction}) must be 'raise' or 'ignore'")
        self.writer = writer(f, dialect, *args, **options)

    def writeheader(self) -> Any:
        return self.writerow({name: name for name in self.fieldnames})

    def writerow(self, rowdict: Any) -> Any:
        if self.extrasaction == "raise" and (extra := rowdict.keys() - self.fieldnames):
            names = ", ".join(repr(key) for key in rowdict.keys() if key in extra)
            raise ValueError(f"dict contains fields not in fieldnames: {names}")
        return self.writer.writerow([rowdict.get(name, self.restval) for name in self.fieldnames])

    def writerows(self, rowdicts: Iterable) -> None:
        for rowdict in rowdicts:
            self.writerow(rowdict)
