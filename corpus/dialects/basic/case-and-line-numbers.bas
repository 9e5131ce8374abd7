1 REM flags: --vars
0010 let total = 1
0020 Total = TOTAL + 1

0030 rem anything goes here: "@ {
9999 print tOtAl, "Case Kept"
