import re

words = re.compile("|".join(f"word{number}x" for number in range(2000)), re.IGNORECASE)
print(words.findall("WORD1999X Word7x word7y"), re.findall("(?i:a)b|c", "Ab AB C c"))
