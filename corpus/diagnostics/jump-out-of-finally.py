# expect: jump-out-of-finally 7:9
# exit: 0
def run():
    try:
        1 / 0
    finally:
        return "the error is lost"
print(run())
