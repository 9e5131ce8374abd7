# Modular arithmetic with products near 2**60, and a hash whose products go beyond 2**64.
MOD = 1_000_000_007


def power(base, exponent):
    result = 1
    while exponent:
        if exponent & 1:
            result = result * base % MOD
        base = base * base % MOD
        exponent >>= 1
    return result


def rolling_hash(count):
    state = 0
    for n in range(count):
        state = (state * 1_000_003 + n) % (2**61 - 1)
    return state


def generate(count):
    state = 1
    for _ in range(count):
        state = (state * 6364136223846793005 + 1442695040888963407) & 0xFFFFFFFFFFFFFFFF
    return state >> 33


for n in range(1, 100_000):
    assert n * power(n, MOD - 2) % MOD == 1
assert (rolling_hash(1_000_000), generate(1_000_000)) == (1297683103668561958, 1732737012)
