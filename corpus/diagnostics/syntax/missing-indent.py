# expect: missing-indent 3:1
if ready:
start()
