def run():
    try:
        raise ExceptionGroup("all", [KeyError(1), ValueError(2), OSError(3), TypeError(4)])
    except* KeyError as group:
        print("took", group.exceptions)
    except* ValueError:
        raise
    except* OSError:
        raise RuntimeError("new")
    finally:
        print("group" in locals())

try:
    run()
except ExceptionGroup as error:
    print(repr(error))

try:
    raise KeyError("bare")
except* KeyError as group:
    print(repr(group))
