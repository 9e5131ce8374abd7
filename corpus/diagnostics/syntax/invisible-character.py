# expect: invisible-character 2:8
total = 1
