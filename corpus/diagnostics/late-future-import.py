# expect: late-future-import 3:1
import sys
from __future__ import annotations
