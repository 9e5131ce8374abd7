# expect: missing-file 3:1
name = "absent.txt"
open(name)
