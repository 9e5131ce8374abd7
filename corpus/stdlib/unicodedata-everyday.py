import unicodedata

for c in "é²五Ａ":
    print(unicodedata.name(c), unicodedata.category(c), unicodedata.numeric(c, None),
          unicodedata.east_asian_width(c), unicodedata.decomposition(c))
print(ascii(unicodedata.normalize("NFKD", "éﬁ")), unicodedata.lookup("SNAKE"))
