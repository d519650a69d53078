"""Rates: money for a length of time, as in "400", "$50/hr" or "2,000 per week"."""

import re
from collections.abc import Callable
from fractions import Fraction

from paretoplan.formats.notation.durations import Unit, unit_minutes, unit_named
from paretoplan.formats.notation.numbers import LONGEST, parse_money

_PER = re.compile(r"(.+?)\s*(?:/|\bper\b)\s*(.+)")


def parse_rate(
    text: str,
    minutes_per_day: int,
    *,
    per: Unit | None = None,
    days_per_week: int = 5,
    money: Callable[[str], Fraction] = parse_money,
) -> Fraction:
    """Return hundredths per working day. What is per ton, or per any other thing that is no time, stays as it is."""
    if len(text) < LONGEST and (match := _PER.fullmatch(text)):
        text, per = match[1], None if match[2] in ("m", "t", "g") else unit_named(match[2])  # metres, tons and grams
    return money(text) * minutes_per_day / unit_minutes(per or Unit(), minutes_per_day, days_per_week)
