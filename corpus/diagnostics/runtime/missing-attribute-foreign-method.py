# expect: missing-attribute 3:1
items = [1]
items.push(2)
