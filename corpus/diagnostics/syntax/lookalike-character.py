# expect: lookalike-character 2:8
print(1，2)
