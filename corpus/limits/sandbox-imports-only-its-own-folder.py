# flags: --sandbox
import os
import sys

import neighbour

print(neighbour.GREETING, dict(os.environ))
sys.path.append("../language/imports")
try:
    import shapes
except ImportError as error:
    print(error)
for attempt in (lambda: open(__file__), lambda: os.listdir("."), lambda: os.mkdir("made")):
    try:
        attempt()
    except PermissionError as error:
        print(error.strerror)
