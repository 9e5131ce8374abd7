# expect: invalid-f-string 2:17
print(f"total: {}")
