# expect: undeclared-encoding 2:11
print('café')
