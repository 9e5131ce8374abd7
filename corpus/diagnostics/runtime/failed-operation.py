# expect: failed-operation 2:1
next(iter([]))
