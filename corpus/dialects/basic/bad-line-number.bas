1 REM expect: bad-line-number 5:1
2 REM expect: bad-line-number 6:1
3 REM expect: bad-line-number 7:1
20 PRINT 1
10 PRINT 2
PRINT 3
10000 PRINT 4
