# expect: undefined-name 5:7
def setup():
    score = 0
setup()
print(score)
