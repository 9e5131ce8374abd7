print("Straße".upper(), "Straße".casefold(), "ΟΔΟΣ ΣΟΦΟΣ.".lower(), ascii("İ".lower()))
print("ǆungla ﬁn they're".title(), "ßA".capitalize(), "Éa1".swapcase())
for text in ("7", "²", "½", "五", "٣"):
    print(text, text.isdecimal(), text.isdigit(), text.isnumeric(), text.isalnum())
print(repr("it's\x7f\xa0é\u200b\ud800"), ascii("é€🐍"))
