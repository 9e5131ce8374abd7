import pprint
import reprlib
import string
import textwrap

text = "The quick-witted fox jumps over the extraordinarily lazy dog -- twice."
print(textwrap.fill(text, 22, initial_indent="* ", subsequent_indent="  "))
print(textwrap.shorten(text, 30), textwrap.indent(textwrap.dedent("\n    a\n      b"), "> "))
print(string.Template("$who owes $$${sum}").substitute(who="Sam", sum=5), string.capwords("a b"))
pprint.pprint({"rows": [list(range(12))] * 2, "name": text, "empty": {}}, width=44)
print(reprlib.repr(list(range(100))), reprlib.repr(text))
