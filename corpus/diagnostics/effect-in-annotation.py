# expect: effect-in-annotation 2:8
size: (kind := int) = 3
