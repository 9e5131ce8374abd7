{ expect: unclosed-comment 3:11 }
BEGIN
  a := 1; { to be continued
END.
