# expect: missing-colon 2:9
if ready
    start()
