# expect: pasted-prompt 2:1
>>> print(1)
