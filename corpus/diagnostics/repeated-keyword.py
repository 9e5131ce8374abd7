# expect: repeated-keyword 2:21
print(1, 2, sep="", sep="-")
