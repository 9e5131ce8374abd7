import sys

def run():
    try:
        return "value"
    except KeyError:
        print("wrong handler")
    finally:
        raise KeyError(sys.exception())

def nested():
    try:
        raise ValueError("first")
    except ValueError:
        try:
            raise KeyError("second")
        except KeyError:
            print(repr(sys.exception()))
        print(repr(sys.exception()))
    finally:
        print(repr(sys.exception()))

try:
    run()
except KeyError as error:
    print(repr(error))
nested()
