1 REM expect: unknown-statement 2:4
10 WHLE N < 3
20 WEND
