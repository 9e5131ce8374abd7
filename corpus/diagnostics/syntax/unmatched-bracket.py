# expect: unmatched-bracket 2:18
print(len(names)))
