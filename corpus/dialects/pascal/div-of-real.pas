BEGIN x := 7 / 2 div 2 END.
