# expect: assert-on-tuple 3:1
# exit: 0
assert (1 > 2, "never checked")
