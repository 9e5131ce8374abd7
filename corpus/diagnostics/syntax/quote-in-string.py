# expect: quote-in-string 2:10
print('it's late')
