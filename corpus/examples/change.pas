PROGRAM Change;
VAR
  cents, quarters, dimes : INTEGER;
  dollars                : REAL;
BEGIN
  { Pay out an amount in as few coins as possible. }
  cents := 197;
  dollars := cents / 100;
  quarters := cents div 25;
  dimes := cents mod 25 div 10;
  writeln(dollars, ' is ', quarters, ' quarters, ', dimes, ' dimes and ', cents mod 25 mod 10, ' cents')
END.
