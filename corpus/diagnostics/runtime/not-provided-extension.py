# expect: not-provided 2:1
import numpy as np
