# expect: missing-colon 1:11
# expect: missing-colon 4:11
import broken
