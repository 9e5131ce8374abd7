import doctest


def halve(number):
    """
    >>> halve(4)
    2
    >>> [halve(n) for n in range(20)]  # doctest: +ELLIPSIS
    [0, 0, 1, ...]
    >>> halve("a")
    Traceback (most recent call last):
        ...
    TypeError: unsupported operand type(s) for //: 'str' and 'int'
    >>> halve(5)
    2.5
    """
    return number // 2


class Empty:
    pass


print(doctest.testmod(verbose=True))
