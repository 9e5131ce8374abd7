# expect: unterminated-string 2:7
print("hello)
