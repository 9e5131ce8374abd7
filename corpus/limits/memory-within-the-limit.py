# flags: --max-memory 20M
# Garbage does not count.
for _ in range(20):
    block = "x" * 5_000_000
print(len(block))
