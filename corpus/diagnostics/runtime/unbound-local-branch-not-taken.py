# expect: unbound-local 5:12
def grade(score):
    if score > 50:
        letter = "P"
    return letter
grade(3)
