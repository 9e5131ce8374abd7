# Recursion through functools.lru_cache.
from functools import lru_cache


@lru_cache(maxsize=None)
def partitions(total, largest):
    if total == 0:
        return 1
    if total < 0 or largest == 0:
        return 0
    return partitions(total - largest, largest) + partitions(total, largest - 1)


@lru_cache(maxsize=4096)
def digit_sum(n):
    return n if n < 10 else n % 10 + digit_sum(n // 10)


for _ in range(40):
    partitions.cache_clear()
    assert partitions(200, 200) == 3972999029388
assert sum(digit_sum(n) for n in range(1_000_000)) == 27_000_000
