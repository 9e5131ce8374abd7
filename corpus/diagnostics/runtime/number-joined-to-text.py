# expect: number-joined-to-text 3:7
age = 7
print("age: " + age)
