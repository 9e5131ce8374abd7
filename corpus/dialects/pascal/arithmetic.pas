BEGIN
  writeln(2 + 3 * 4, ' ', (2 + 3) * 4, ' ', 7 / 2, ' ', 6 / 2, ' ', 5 - - - + 2, ' ', 3.5 * 2);
  writeln(7 div 2, ' ', -7 div 2, ' ', 7 mod -2, ' ', -7 mod 2);
  writeln;
  writeln('it''s done')
END.
