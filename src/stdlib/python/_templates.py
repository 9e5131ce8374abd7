"""What a t-string evaluates to."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__name__ = "string.templatelib"  # What is defined here belongs to the public module.


class _Sealed:
    __slots__ = ()

    def __init_subclass__(cls) -> None:
        if cls.__base__ is not _Sealed:
            raise TypeError(f"type 'string.templatelib.{cls.__base__.__name__}' "
                            "is not an acceptable base type")

    def __class_getitem__(cls, item: Any) -> Any:
        from _generic_alias import GenericAlias
        return GenericAlias(cls, item)


class Interpolation(_Sealed):
    """One `{...}` of a t-string."""

    __slots__ = ("_parts",)
    __match_args__ = ("value", "expression", "conversion", "format_spec")

    def __init__(self, value: Any, expression: str = "", conversion: str | None = None,
                 format_spec: str = "") -> None:
        texts = {"expression": expression, "format_spec": format_spec,
                 "conversion": "s" if conversion is None else conversion}
        for name, text in texts.items():
            if not isinstance(text, str):
                raise TypeError(f"Interpolation() argument '{name}' must be str, "
                                f"not {type(text).__name__}")
        if conversion not in (None, "a", "r", "s"):
            raise ValueError("Interpolation() argument 'conversion' must be one of "
                             "'s', 'a' or 'r'")
        self._parts = (value, expression, conversion, format_spec)

    value = property(lambda self: self._parts[0])
    expression = property(lambda self: self._parts[1])
    conversion = property(lambda self: self._parts[2])
    format_spec = property(lambda self: self._parts[3])

    def __repr__(self) -> str:
        return f"Interpolation{self._parts!r}"

    def __reduce__(self) -> tuple:
        return Interpolation, self._parts


class Template(_Sealed):
    """Pieces of text with an interpolation between each two."""

    __slots__ = ("_strings", "_interpolations")

    def __init__(self, *parts: Any) -> None:
        strings = [""]
        for part in parts:
            if isinstance(part, str):
                strings[-1] += part
            elif isinstance(part, Interpolation):
                strings.append("")
            else:
                raise TypeError("Template.__new__ *args need to be of type 'str' or "
                                f"'Interpolation', got {type(part).__name__}")
        self._strings = tuple(strings)
        self._interpolations = tuple([part for part in parts if not isinstance(part, str)])

    strings = property(lambda self: self._strings)
    interpolations = property(lambda self: self._interpolations)
    values = property(lambda self: tuple([part.value for part in self._interpolations]))

    def __iter__(self) -> Iterator:
        for text, interpolation in zip(self._strings, (*self._interpolations, None)):
            if text:
                yield text
            if interpolation is not None:
                yield interpolation

    def __add__(self, other: Any) -> Template:
        if not isinstance(other, Template):
            raise TypeError("can only concatenate string.templatelib.Template "
                            f'(not "{type(other).__name__}") to string.templatelib.Template')
        return Template(*self, *other)

    def __repr__(self) -> str:
        return f"Template(strings={self._strings!r}, interpolations={self._interpolations!r})"

    def __reduce__(self) -> tuple:
        return Template, tuple(self)


make_interpolation = Interpolation


def make_template(parts: tuple) -> Template:
    return Template(*parts)
