# expect: none-used 4:1
import re
found = re.match("a", "b")
found.group()
