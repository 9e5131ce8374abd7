# expect: unclosed-bracket 2:6
print(len(names)
