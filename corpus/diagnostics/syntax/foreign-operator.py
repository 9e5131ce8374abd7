# expect: foreign-operator 6:6
# expect: foreign-operator 7:6
# expect: foreign-operator 8:7
# expect: foreign-operator 9:11
# expect: foreign-operator 10:7
if a && b:
    i++
while !done:
    x = a ? b : c
f = x => x * 2
