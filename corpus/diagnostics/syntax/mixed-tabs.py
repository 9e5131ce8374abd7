# expect: mixed-tabs 4:2
if ready:
    start()
	stop()
