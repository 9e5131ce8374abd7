# expect: foreign-keyword 7:1
# expect: foreign-keyword 8:1
# expect: foreign-keyword 9:5
# expect: foreign-keyword 9:11
# expect: foreign-keyword 12:1
# expect: foreign-keyword 14:1
var count = 0
function step():
    throw new Error()
if count:
    pass
else if step:
    pass
for (i = 0; i < 9; i++):
    pass
