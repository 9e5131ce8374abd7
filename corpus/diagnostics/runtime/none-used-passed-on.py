# expect: none-used 4:23
class Shelf:
    def show(self, title, books):
        return title, len(books)
def tidy(items):
    Shelf.first.show("all", items)
Shelf.first = Shelf()
ordered = ["b", "a"].sort()
tidy(ordered)
