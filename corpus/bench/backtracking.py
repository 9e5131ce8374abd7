# Backtracking with sets and generator expressions: queens, and Latin squares.
def queens(size, placed=()):
    row = len(placed)
    if row == size:
        return 1
    free = set(range(size)) - set(placed)
    return sum(queens(size, placed + (column,)) for column in free
               if all(abs(column - other) != row - index for index, other in enumerate(placed)))


def latin_squares(size, cell, rows, columns):
    if cell == size * size:
        return 1
    row, column = divmod(cell, size)
    count = 0
    for symbol in range(size):
        if symbol not in rows[row] and symbol not in columns[column]:
            rows[row].add(symbol)
            columns[column].add(symbol)
            count += latin_squares(size, cell + 1, rows, columns)
            rows[row].remove(symbol)
            columns[column].remove(symbol)
    return count


assert queens(10) == 724
for _ in range(20):
    assert latin_squares(5, 5, [set() for _ in range(5)], [{n} for n in range(5)]) == 1344
