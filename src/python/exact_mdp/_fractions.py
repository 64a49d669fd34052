"""Fractions to and from text, at any length.

Python refuses to convert between an int and more than 4,300 digits, and a program may lower that
limit to 640. The limit is the program's to set, so long numbers are converted here in short parts.
"""

from fractions import Fraction
from functools import lru_cache
from typing import Any

SHORT_DIGITS = 600


@lru_cache
def _power_of_ten(exponent: int) -> int:
    power: int = 10**exponent
    return power


def _low_digits(digits: int) -> int:
    """Where to split a long number. Powers of two are few, so numbers share their powers of ten."""
    return 1 << ((digits * 2 // 3).bit_length() - 1)


def read_integer(text: str) -> int:
    if len(text) <= SHORT_DIGITS:
        return int(text)
    if text[0] == "-":
        return -read_integer(text[1:])
    low = _low_digits(len(text))
    return read_integer(text[:-low]) * _power_of_ten(low) + read_integer(text[-low:])


def integer_text(number: int) -> str:
    digits = number.bit_length() * 3 // 10
    if digits <= SHORT_DIGITS:
        return str(number)
    if number < 0:
        return "-" + integer_text(-number)
    low = _low_digits(digits)
    quotient, remainder = divmod(number, _power_of_ten(low))
    return integer_text(quotient) + integer_text(remainder).zfill(low)


class LongFraction(Fraction):
    """A Fraction that can be printed and pickled although it is past Python's limit on digits."""

    __slots__ = ()

    def __str__(self) -> str:
        above, below = integer_text(self.numerator), integer_text(self.denominator)
        return above if below == "1" else f"{above}/{below}"

    def __repr__(self) -> str:
        return f"Fraction({integer_text(self.numerator)}, {integer_text(self.denominator)})"

    def __format__(self, spec: str, /) -> str:
        return super().__format__(spec) if spec else str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return read_fraction, (str(self),)


def read_fraction(text: str, denominators: dict[str, int] | None = None) -> Fraction:
    """Reads "n" or "n/d" in lowest terms. A solution's values share most of their denominators."""
    above, _, below = text.partition("/")
    if len(text) <= SHORT_DIGITS:
        return Fraction(int(above), int(below or 1))
    known = {} if denominators is None else denominators
    if below not in known:
        known[below] = read_integer(below or "1")
    # The constructor would look for a common factor, which takes longer than all the reading.
    fraction = LongFraction()
    fraction._numerator = read_integer(above)  # type: ignore[attr-defined]
    fraction._denominator = known[below]  # type: ignore[attr-defined]
    return fraction
