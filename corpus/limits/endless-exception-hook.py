# flags: --errors=python --max-steps 5000
# exit: 3
import sys


def hook(*details):
    while True:
        pass


sys.excepthook = hook
1 / 0
