# expect: none-used 6:1
value = print("first")
for step in range(2):
    if step:
        value = {}.get(1)
len(value)
