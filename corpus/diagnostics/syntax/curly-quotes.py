# expect: curly-quotes 2:7
print(“hello”)
