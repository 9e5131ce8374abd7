# expect: is-with-literal 4:7
# exit: 0
answer = "no"
print(answer is "yes")
