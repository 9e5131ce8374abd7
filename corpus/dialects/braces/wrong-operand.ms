function half(n) { return n / 2; }
print(half(3));
print(half("ten"));
