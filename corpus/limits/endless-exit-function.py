# flags: --errors=python --max-steps 5000
# exit: 3
import atexit


@atexit.register
def linger():
    while True:
        pass
