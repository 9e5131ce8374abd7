# expect: detached-clause 5:1
if ready:
    start()
log()
else:
    wait()
