# expect: missing-comma 2:14
sizes = [1, 2 3]
