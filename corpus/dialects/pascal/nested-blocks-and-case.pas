{ flags: --vars }
BEGIN
  BEGIN
    Number := 2;
    a := NUMBER;;
    _b := 10 * a + 10 * number DIV 4
  end;
  x := 11; { a comment
  over two lines }
eNd.
