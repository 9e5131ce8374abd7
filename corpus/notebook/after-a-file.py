# flags: -i
# exit: 4
prepared = [1]
