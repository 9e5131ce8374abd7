# expect: index-out-of-range 4:5
marks = [7, 9, 4]
for index in range(4):
    marks[index]
