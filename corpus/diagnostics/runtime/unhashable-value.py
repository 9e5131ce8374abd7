# expect: unhashable-value 4:1
seen = set()
place = [0, 0]
seen.add(place)
