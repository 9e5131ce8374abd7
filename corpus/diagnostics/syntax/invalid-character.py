# expect: invalid-character 2:10
price = 5€
