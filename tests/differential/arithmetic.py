"""Real numbers: exact fractions, with a bound on the error once mpmath has supplied a value."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import mpmath

BITS = 700
mpmath.mp.prec = BITS + 32
ROUNDING = 2.0**-BITS
# A number that is known to be this close to zero, and may be zero, is zero.
NEGLIGIBLE = 1e-25


class NoValue(Exception):
    """The expression has no value at this point."""


class ZeroDivisor(NoValue):
    """It has none because it divides by zero."""


class Unsure(Exception):
    """The judge cannot tell what holds at this point, so the point is no evidence either way."""


@dataclass(frozen=True, slots=True)
class Number:
    value: Fraction
    error: float = 0.0

    def sign(self) -> int:
        if self.error and abs(self.value) <= self.error:
            raise Unsure
        return (self.value.numerator > 0) - (self.value.numerator < 0)

    def __neg__(self) -> Number:
        return Number(-self.value, self.error)

    def __add__(self, other: Number) -> Number:
        return within(self.value + other.value, self.error + other.error)

    def __sub__(self, other: Number) -> Number:
        return within(self.value - other.value, self.error + other.error)

    def __mul__(self, other: Number) -> Number:
        if not (self.error or other.error):
            return Number(self.value * other.value)
        error = self.error * (size(other) + other.error) + other.error * size(self)
        return within(self.value * other.value, error)

    def __truediv__(self, other: Number) -> Number:
        if other.sign() == 0:
            raise ZeroDivisor
        error = other.error and other.error / size(other) / (size(other) - other.error)
        return self * Number(1 / other.value, error)

    def __str__(self) -> str:
        return mpmath.nstr(to_mpmath(self.value), 20) if self.error else str(self.value)


def exact(value: int | str | Fraction) -> Number:
    return Number(Fraction(value))


def size(number: Number) -> float:
    try:
        return abs(float(number.value))
    except OverflowError:
        raise Unsure from None


def within(value: Fraction, error: float) -> Number:
    if not error:
        return Number(value)
    if error < NEGLIGIBLE and size(Number(value)) <= error:
        return ZERO
    if value.denominator.bit_length() > 2 * BITS:
        return Number(Fraction(round(value * 2**BITS), 2**BITS), error + ROUNDING)
    return Number(value, error)


def to_mpmath(value: Fraction) -> mpmath.mpf:
    return mpmath.mpf(value.numerator) / value.denominator


def from_mpmath(value: mpmath.mpf, error: float = 0.0) -> Number:
    fraction = Fraction(int(mpmath.ldexp(value, BITS + 8)), 2 ** (BITS + 8))
    return within(fraction, error + ROUNDING * (1 + abs(float(value))))


def by_mpmath(function: Callable[..., mpmath.mpf]) -> Callable[..., Number]:
    """The function on numbers. It has no value where mpmath's is complex or infinite."""

    def apply(*arguments: Number) -> Number:
        middle = [to_mpmath(each.value) for each in arguments]
        value = function(*middle)
        if not isinstance(value, mpmath.mpf) or not mpmath.isfinite(value):
            raise NoValue
        error = 0.0
        for place, each in enumerate(arguments):
            shift = each.error + ROUNDING * size(each)
            moved = [*middle[:place], middle[place] + shift, *middle[place + 1 :]]
            error += 2 * float(abs(function(*moved) - value))
        return from_mpmath(value, error)

    return apply


def limit_at_zero(function: Callable[[Number], Number], side: int) -> Number:
    """The limit from one side, read off two arguments that are far smaller than any other."""
    near, nearer = (function(exact(Fraction(side, 2**bits))) for bits in (120, 140))
    change = size(nearer - near)
    if change < 1e-15:
        # Even a square root's error shrinks 1,024 times between the two arguments.
        return within(nearer.value, nearer.error + change / 256)
    if size(nearer) > 256 * size(near):
        raise NoValue
    raise Unsure


ZERO, ONE = exact(0), exact(1)
PI = from_mpmath(+mpmath.pi)
