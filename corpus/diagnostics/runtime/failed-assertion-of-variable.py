# expect: failed-assertion 3:8
found = []
assert found
