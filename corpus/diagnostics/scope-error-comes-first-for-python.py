# expect: jump-outside-loop 4:1
# expect: duplicate-parameter 5:10
# flags: --errors=python
break
def f(é, é): pass
