import traceback

total = 0
try:
    totle
except NameError as error:
    print(traceback.format_exception_only(error))
    print(traceback.format_exception(error)[-1])
