import re

print(re.findall(r"(?<=a(?:\b)*)-", "a- b-"), re.match(r"(\b)??(\b)?", "a").groups())
