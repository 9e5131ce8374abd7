# expect: assignment-as-comparison 2:10
if count = 0:
    pass
