# expect: misplaced-named-value 2:12
doubled = [n := n * 2 for n in numbers]
