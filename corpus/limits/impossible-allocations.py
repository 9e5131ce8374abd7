for source in ("'x' * 10**15", "[0] * 10**15", "bytes(10**15)", "1 << 10**15", "'x' * 10**30",
               "list(range(10**15))", "'x'.center(10**15)"):
    try:
        eval(source)
    except (MemoryError, OverflowError) as error:
        print(source, type(error).__name__)
