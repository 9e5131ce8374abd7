class = 1; None = 2; lambda = class + None;
print(lambda);
print(sum);
