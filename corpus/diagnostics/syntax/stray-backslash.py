# expect: stray-backslash 2:11
half = 10 \ 2
