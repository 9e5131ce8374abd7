# expect: mismatched-bracket 2:17
sizes = [1, 2, 3)
