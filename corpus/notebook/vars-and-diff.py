# flags: -i
