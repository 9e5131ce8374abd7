# expect: missing-key 4:5
counts = {}
for word in ["to", "be"]:
    counts[word] += 1
