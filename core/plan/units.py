"""Exact conversions between the model's whole units (minutes, hundredths) and the figures that people read."""

from fractions import Fraction

MINUTES_PER_ELAPSED_DAY = 24 * 60


def rounded(value: Fraction | int) -> int:
    """Round to the nearest whole number, halves upwards."""
    return (2 * value.numerator + value.denominator) // (2 * value.denominator)


def decimal_text(numerator: Fraction | int, denominator: int = 1, places: int = 6) -> str:
    """Write a ratio with at most `places` decimals, and no trailing zeros."""
    top, bottom = abs(numerator.numerator), numerator.denominator * denominator
    whole, part = divmod((2 * top * 10**places + bottom) // (2 * bottom), 10**places)
    sign = "-" if numerator < 0 and (whole or part) else ""
    return f"{sign}{whole}" + (f".{part:0{places}}".rstrip("0") if part else "")


def money_text(hundredths: int) -> str:
    """Write money for a file: 1500, or 1500.50."""
    whole, part = divmod(abs(hundredths), 100)
    return f"{'-' * (hundredths < 0)}{whole}" + (f".{part:02}" if part else "")


def money_label(hundredths: int) -> str:
    """Write money for a person: 1,500, or 1,500.50."""
    whole, part = divmod(abs(hundredths), 100)
    return f"{'-' * (hundredths < 0)}{whole:,}" + (f".{part:02}" if part else "")
