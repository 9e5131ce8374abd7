PROGRAM Totals;
VAR sum : INTEGER;
BEGIN
  writeln('before');
  sum := sum + 1
END.
