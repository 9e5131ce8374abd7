# flags: --errors=python
# expect: misspelt-keyword 7:1
if ready:
    start()
for n in range(3):
    pass
whlie ready:
    step()
