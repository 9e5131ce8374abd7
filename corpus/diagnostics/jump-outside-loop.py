# expect: jump-outside-loop 5:9
# expect: jump-outside-loop 9:5
def check(n):
    if n < 0:
        break
while check(1):
    pass
else:
    continue
