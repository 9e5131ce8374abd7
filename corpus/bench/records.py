# Comprehensions over dataclasses and enums.
from dataclasses import dataclass
from enum import Enum


class Status(Enum):
    OPEN = 1
    PAID = 2
    LATE = 3


@dataclass
class Invoice:
    number: int
    customer: str
    amount: float
    status: Status = Status.OPEN

    def is_due(self):
        return self.status is not Status.PAID


statuses = list(Status)
total = 0
for batch in range(500):
    invoices = [Invoice(number=n, customer=f"c{n % 50}", amount=n % 97 * 1.5, status=statuses[n % 3])
                for n in range(batch, batch + 1000)]
    due = {invoice.number: invoice for invoice in invoices if invoice.is_due()}
    late = {invoice.customer for invoice in due.values() if invoice.status == Status.LATE}
    weights = [invoice.amount * invoice.status.value for invoice in invoices
               if invoice.customer in late]
    total += sum(weights) + sum(a == b for a, b in zip(invoices, invoices[1:]))
assert total == 71957593.5
