def area()
    return 1

class Tile
    pass
