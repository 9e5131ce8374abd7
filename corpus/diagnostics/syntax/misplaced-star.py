# expect: misplaced-star 2:9
flat = [*row for row in rows]
