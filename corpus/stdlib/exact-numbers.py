import statistics
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction

print(Fraction(1, 3) + Fraction("1/6"), Fraction(0.1).limit_denominator(), f"{Fraction(22, 7):.4f}")
print(Decimal("0.1") * 3, Decimal(1) / 7, f"{Decimal('1234567.891'):,.2f}")
print(Decimal("2.665").quantize(Decimal("0.01"), ROUND_HALF_UP), round(Decimal("2.665"), 2))
with localcontext(prec=40):
    print(Decimal(2).sqrt(), Decimal(1).exp(), Decimal(2).ln(), Decimal(2) ** Decimal("0.3"))
for mistake in ("Decimal(1) / 0", "Decimal('abc')", "Fraction(1, 0)"):
    try:
        eval(mistake)
    except Exception as error:
        print(type(error).__name__, error)

marks = [2, 4, 4, 4, 5, 5, 7, 9]
print(statistics.mean(marks), statistics.median(marks), statistics.mode(marks))
print(statistics.stdev(marks), statistics.quantiles(marks), statistics.mean([Fraction(1, 2), 1]))
print(statistics.linear_regression(range(8), marks))
print(round(statistics.NormalDist(100, 15).inv_cdf(0.975), 9))
