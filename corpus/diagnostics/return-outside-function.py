# expect: return-outside-function 4:1
def double(n):
    result = n * 2
return result
