import calendar
from datetime import UTC, date, datetime, timedelta, timezone

launch = datetime(1969, 7, 16, 13, 32, tzinfo=UTC)
landing = datetime.fromisoformat("1969-07-20T16:17:40-04:00")
print(landing - launch, repr(landing - launch), landing.astimezone(UTC), launch.timestamp())
print(f"{launch:%A %d %B %Y, %H:%M %Z}", launch.astimezone(timezone(timedelta(hours=5.5))))
print(repr(datetime.strptime("29/02/2024 7:05", "%d/%m/%Y %H:%M")))
day = date(2024, 12, 30)
print(day + timedelta(weeks=1), day.isocalendar(), day.weekday(), day < date.max)
try:
    date(2023, 2, 29)
except ValueError as error:
    print(error)
print(calendar.month(2024, 2), calendar.monthrange(2024, 2), calendar.isleap(1900))
