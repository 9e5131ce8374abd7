import re

for pattern in ("(a", "a)", "[a", "*", "a**", r"\q", "[b-a]", r"(a)\2", "(?<=a+)", "(?P<1>)", "a(?i)"):
    try:
        re.compile(pattern)
    except re.error as error:
        print(error)
