1 REM expect: missing-piece 5:12
2 REM expect: missing-piece 7:14
3 REM expect: missing-piece 9:14
4 REM expect: missing-piece 10:13
10 IF N > 0
20 END IF
30 FOR I = 1 3
40 NEXT
50 IF N THEN PRINT N
60 PRINT "A"; N
