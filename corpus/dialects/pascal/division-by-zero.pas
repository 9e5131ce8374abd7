BEGIN x := 0; y := 1 div x END.
