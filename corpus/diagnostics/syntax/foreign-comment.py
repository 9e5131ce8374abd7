# expect: foreign-comment 2:1
// count the words
