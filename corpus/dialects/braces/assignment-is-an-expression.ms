// flags: --vars
a = b = 2;
c = (a = a + 1) * 10;
while ((b = b - 1) >= 0) print(b);
