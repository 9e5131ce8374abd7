# expect: raised-exception 4:1
error = ValueError("bell\a\nand \x1b[2J")
error.add_note("note \x1b[0m")
raise error
