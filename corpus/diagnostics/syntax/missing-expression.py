# expect: missing-expression 2:16
total = price +
