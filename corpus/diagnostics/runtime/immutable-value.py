# expect: immutable-value 3:1
word = "cat"
word[0] = "b"
