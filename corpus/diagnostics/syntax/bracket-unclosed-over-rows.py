# expect: unclosed-bracket 5:6
# expect: missing-colon 7:12
sizes = [
    1,
    2
print(sizes)
while sizes
    sizes.pop()
