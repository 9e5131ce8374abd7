from dataclasses import KW_ONLY, InitVar, asdict, dataclass, field, fields, replace
from typing import ClassVar


@dataclass(order=True, frozen=True, slots=True)
class Card:
    rank: int
    suit: str = "spades"


@dataclass
class Hand:
    dealt: ClassVar[int] = 0
    cards: list[Card] = field(default_factory=list)
    next_hand: Hand | None = None
    _: KW_ONLY
    extra: InitVar[int] = 0

    def __post_init__(self, extra):
        self.cards += [Card(2)] * extra


hand = Hand([Card(9, "hearts")], extra=1)
print(hand, asdict(hand), [each.name for each in fields(hand)], sep="\n")
print(max(hand.cards), replace(Card(3), suit="clubs"), {Card(1), Card(1)}, Card.__doc__)
hand.next_hand = hand
print(hand)
match Card(5):
    case Card(rank, "spades"):
        print(rank)
for mistake in ("Card(1).rank = 2", "Card()", "@dataclass\nclass Bad: items: list = []"):
    try:
        exec(mistake)
    except Exception as error:
        print(type(error).__name__, error)
