# expect: unknown-future-feature 2:24
from __future__ import annotation
