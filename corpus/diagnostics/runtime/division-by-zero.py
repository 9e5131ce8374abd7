# expect: division-by-zero 3:7
marks = []
print(sum(marks) / len(marks))
