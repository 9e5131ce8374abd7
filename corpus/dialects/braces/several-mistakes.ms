// expect: unknown-statement 8:1
// expect: missing-piece 9:4
// expect: missing-expression 10:9
// expect: unclosed-bracket 11:6
// expect: invalid-target 12:1
// expect: invalid-character 13:7
// expect: unterminated-string 14:7
var x = 1;
if x > 0 { print(x); } else { print(0); }
y = 1 + ;
print(y;
x + 1 = y;
x = 2 @ 3;
print("open);
