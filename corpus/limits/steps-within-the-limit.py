# flags: --max-steps 5000
for number in range(4900):
    pass
print(number)
