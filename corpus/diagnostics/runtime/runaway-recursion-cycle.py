# expect: runaway-recursion 3:27
def is_even(number):
    return number == 0 or is_odd(number - 1)
def is_odd(number):
    return number != 0 and is_even(number - 1)
is_even(-1)
