from datetime import date, timedelta
from decimal import Decimal


class Day(date):
    pass


for left in date(2020, 1, 1), timedelta(1), Decimal(1), Day(2020, 1, 1):
    try:
        left + 0.5
    except TypeError as error:
        print(error)
