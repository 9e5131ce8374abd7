# exit: 0
# expect: unknown-escape 3:12
pattern = "\d+"
