from enum import Enum, Flag, IntEnum, StrEnum, auto


class Colour(Enum):
    RED = auto()
    GREEN = auto()
    CRIMSON = RED


class Planet(Enum):
    EARTH = (5.97e24, 6.37e6)

    def __init__(self, mass, radius):
        self.gravity = round(6.674e-11 * mass / radius**2, 1)


class Access(Flag):
    READ = auto()
    WRITE = auto()
    RUN = auto()


print(list(Colour), Colour(2), Colour["CRIMSON"], Colour.RED.name, Colour.RED.value, len(Colour))
print(Planet.EARTH.gravity, Colour)
both = Access.READ | Access.WRITE
print(repr(both), ~both, Access.READ in both, list(both), Access(0))
Level = IntEnum("Level", "LOW HIGH")
print(Level.HIGH + 1, f"{Level.LOW} {Level.LOW!r}", StrEnum("Side", "LEFT RIGHT").LEFT.upper())
for mistake in ("Colour(7)", "Colour.RED = 3", "class More(Colour): BLUE = 3"):
    try:
        exec(mistake)
    except Exception as error:
        print(type(error).__name__, error)
