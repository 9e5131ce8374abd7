# expect: jump-out-of-except-star 6:9
def run():
    try:
        work()
    except* OSError:
        return False
