# flags: --max-output 10
print("1234")
print("5678")
