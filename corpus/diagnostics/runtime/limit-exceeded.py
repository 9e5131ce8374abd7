# expect: limit-exceeded 4:7
# flags: --max-steps 1000
# exit: 3
while True: pass
