# flags: --errors=python --max-steps 5000
# exit: 3
for number in range(5100):
    pass
print(number)
