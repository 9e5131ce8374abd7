{ expect: missing-piece 6:5 }
{ expect: missing-semicolon 7:9 }
{ expect: unknown-statement 8:3 }
{ expect: missing-piece 9:4 }
BEGIN
  a = 1;
  b := 2
  writln(b)
END
