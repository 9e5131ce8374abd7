# Raising and catching, near and far, with `finally` and `with`.
class Invalid(Exception):
    def __init__(self, value):
        super().__init__(f"bad value {value}")
        self.value = value


class Tally:
    def __init__(self):
        self.exits = 0

    def __enter__(self):
        return self

    def __exit__(self, kind, error, traceback):
        self.exits += 1


def check(value, depth):
    if depth:
        return check(value, depth - 1)
    if value % 3 == 0:
        raise Invalid(value)
    return value


def main(count):
    tally, known, caught = Tally(), {"1": 1}, 0
    for n in range(count):
        try:
            with tally:
                check(n, 3)
        except Invalid as error:
            caught += error.value == n
        try:
            known["12"[n % 2]]
            int("x" if n % 4 == 0 else "7")
        except (KeyError, ValueError):
            caught += 1
        finally:
            tally.exits += 1
    return caught, tally.exits


assert main(600_000) == (650_000, 1_200_000)
