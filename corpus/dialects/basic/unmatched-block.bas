1 REM expect: unmatched-block 5:4
2 REM expect: unmatched-block 6:9
3 REM expect: unmatched-block 7:4
10 FOR I = 1 TO 3
20 IF I THEN
30 NEXT J
40 WEND
