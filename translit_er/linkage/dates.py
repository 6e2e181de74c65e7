"""The orders in which people write a date's day, month and year. csrc/values reads dates."""

ORDERS = ("dmy", "mdy", "ymd")
