# expect: multiple-stars 2:1
*front, *back = items
