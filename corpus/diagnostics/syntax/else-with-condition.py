# expect: else-with-condition 4:1
if n < 0:
    pass
else n > 0:
    pass
