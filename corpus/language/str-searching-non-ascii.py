text = "naïve café, naïve thé"
print(text.find("é"), text.rfind("naïve"), text.index("é", 10), text.count("ï", 3))
print(text.find("", 21), text.find("", 22), text.count(""), text.startswith(("x", "café"), 6))
print(text.partition("é,"), text.rpartition("?"))
print(text.replace("ï", "i", count=1), "é€".replace("", "-"))
print(text[::-3], text[-3:], text.strip("néht"))
