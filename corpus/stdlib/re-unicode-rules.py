import re

text = "é_٣²-\u212aſ\u0301\x1c"
for pattern in (r"\w+", r"(?a)\w+", r"\d", r"\s", r"[^\W\d_]+", r"(?i)[ks]", r"(?ai)[ks]", r"\b."):
    print(pattern, ascii(re.findall(pattern, text)))
