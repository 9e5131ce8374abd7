# flags: --dialect=tiny
7 / 2
7 / (1 / 2)
