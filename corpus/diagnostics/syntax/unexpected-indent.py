# expect: unexpected-indent 4:7
def grade(score):
    total = score
      bonus = 1
    return total
