# expect: inconsistent-dedent 4:4
if ready:
    start()
   stop()
