# flags: --errors=python
# expect: missing-colon 4:9
# expect: unterminated-string 5:11
if ready
    print("go)
