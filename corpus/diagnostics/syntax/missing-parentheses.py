# expect: missing-parentheses 2:10
def greet:
    pass
