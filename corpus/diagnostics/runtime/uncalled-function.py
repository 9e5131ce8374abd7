# expect: uncalled-function 3:13
words = "a b".split
for word in words:
    print(word)
