# expect: undefined-name 2:8
best = null
