# expect: inconsistent-dedent 3:6
if ready:
     start()
    run()
    stop()
