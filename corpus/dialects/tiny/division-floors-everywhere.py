# flags: --dialect=tiny --vars
n = -7
n /= 2
n
[k / 2 for k in (1, 3.0)], f"{9 / 2}"
