# expect: end-of-input 2:1
input()
