# expect: missing-handler 4:1
try:
    start()
stop()
