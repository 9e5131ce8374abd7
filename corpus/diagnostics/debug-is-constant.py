# expect: debug-is-constant 2:1
__debug__ = False
