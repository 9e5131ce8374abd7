# expect: star-outside-sequence 3:8
# expect: star-outside-sequence 4:1
copy = *items
*everything = items
