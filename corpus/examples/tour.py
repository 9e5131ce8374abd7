"""A short tour: a library's loans, in ordinary modern Python."""
from collections import Counter
from dataclasses import dataclass, field
from math import factorial


@dataclass(order=True)
class Book:
    year: int
    title: str
    tags: set[str] = field(default_factory=set, compare=False)


def make_fine(per_day):
    total = 0

    def fine(days_late):
        nonlocal total
        total += days_late * per_day
        return total

    return fine


def decades(books):
    for book in sorted(books):
        yield book.year // 10 * 10, book


def describe(book):
    match book:
        case Book(year=year) if year < 1900:
            return "a classic"
        case Book(tags=tags) if "maths" in tags:
            return "for the patient"
        case _:
            return "worth a look"


shelf = [Book(1945, "How to Solve It", {"maths"}), Book(1865, "Alice", {"fiction", "maths"}),
         Book(1937, "The Hobbit", {"fiction"})]
for decade, book in decades(shelf):
    print(f"{decade}s  {book.title:<16} {describe(book)}")
print(sorted(Counter(tag for book in shelf for tag in book.tags).items()))

fine = make_fine(0.25)
print(f"fines so far: {fine(3):.2f}, then {fine(10):.2f}")
print("ways to order 30 books:", factorial(30))
try:
    shelf[3]
except IndexError as error:
    print("caught:", error)
