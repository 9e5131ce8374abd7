import traceback
import warnings


def old():
    warnings.warn("use new()", DeprecationWarning, stacklevel=2)


with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("default")
    for _ in range(3):
        old()
print([(str(each.message), each.lineno) for each in caught])


def average(numbers):
    return sum(numbers) / len(numbers)


try:
    try:
        print(average([]))
    except ZeroDivisionError as error:
        raise ExceptionGroup("marking", [ValueError("no marks"), KeyError(7)]) from error
except ExceptionGroup:
    print(traceback.format_exc())
