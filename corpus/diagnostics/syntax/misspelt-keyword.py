# expect: misspelt-keyword 2:1
whlie running:
    step()
