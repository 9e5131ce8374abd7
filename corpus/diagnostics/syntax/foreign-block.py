# expect: foreign-block 2:10
if ready {
    start()
}
