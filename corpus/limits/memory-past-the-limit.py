# flags: --errors=python --max-memory 20M
# exit: 3
try:
    block = "x" * 25_000_000
except MemoryError:
    print("caught")
