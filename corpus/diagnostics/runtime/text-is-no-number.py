# expect: text-is-no-number 3:1
line = "3 4"
int(line)
