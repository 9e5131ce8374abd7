# flags: --errors=python --max-output 10
# exit: 3
print("1234")
print("56789 and more")
