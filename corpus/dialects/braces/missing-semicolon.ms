// expect: missing-semicolon 3:10
// expect: missing-semicolon 4:12
width = 3
height = 4 5;
print(width * height);
