# expect: interrupted 5:5
# exit: 0
import sys
try:
    raise KeyboardInterrupt
except KeyboardInterrupt:
    sys.excepthook(*sys.exc_info())
