# expect: python-2 5:1
# expect: python-2 6:6
# expect: python-2 7:21
# expect: python-2 8:7
print "total:", total
if a <> b:
    raise ValueError, "differ"
big = 10L
