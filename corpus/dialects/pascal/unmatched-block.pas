{ expect: unmatched-block 2:1 }
BEGIN
  BEGIN a := 1
END.
