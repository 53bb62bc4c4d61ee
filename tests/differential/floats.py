"""Runs generated Python on floats that carry a bound on their rounding error.

The code computes what it always does. The bound says how far that may be from the exact value, so
the comparison needs no fixed tolerance.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

from arithmetic import Unsure

# Sums and products of two fractions whose terms are below this are exact.
SHORT = 2**24


def is_short(value: float) -> bool:
    return not math.isfinite(value) or max(map(abs, value.as_integer_ratio())) < SHORT


class Rounded:
    def __init__(self, value: float, error: float | None = None) -> None:
        self.value = value
        self.error = (0.0 if is_short(value) else math.ulp(value)) if error is None else error

    def __bool__(self) -> bool:
        return self != 0.0

    def __repr__(self) -> str:
        return repr(self.value)


def rounded(number: Rounded | float) -> Rounded:
    return number if isinstance(number, Rounded) else Rounded(float(number))


def tracked(function: Callable[..., Any]) -> Callable[..., Any]:
    def outcome(numbers: list[float]) -> Any:
        try:
            return function(*numbers)
        except (ArithmeticError, ValueError) as raised:
            return raised

    def is_finite(result: Any) -> bool:
        return isinstance(result, float) and math.isfinite(result)

    def apply(*given: Rounded | float) -> Any:
        arguments = [rounded(each) for each in given]
        if function is operator.truediv:
            # This is unsure if rounding may have moved the divisor across zero.
            bool(arguments[1])
        middle = [each.value for each in arguments]
        result, error = outcome(middle), 0.0
        for place, each in enumerate(arguments):
            for shift in (2 * each.error, -2 * each.error) if each.error else ():
                moved = outcome([*middle[:place], each.value + shift, *middle[place + 1 :]])
                if is_finite(result) and is_finite(moved):
                    error += abs(moved - result) / 4
                elif repr(moved) != repr(result):
                    raise Unsure
        if isinstance(result, Exception):
            raise result
        if isinstance(result, bool):
            return result
        is_exact = not any(each.error for each in arguments) or result == error == 0
        if not is_finite(result) or is_exact and is_short(result):
            return Rounded(result, 0.0)
        return Rounded(result, error + math.ulp(result))

    return apply


def compared(relation: Callable[[float, float], bool]) -> Callable[..., bool]:
    def apply(*given: Rounded | float) -> bool:
        left, right = map(rounded, given)
        if (error := left.error + right.error) and abs(left.value - right.value) <= 2 * error:
            raise Unsure
        return relation(left.value, right.value)

    return apply


for name in "lt le eq ne ge gt".split():
    setattr(Rounded, f"__{name}__", compared(getattr(operator, name)))
for name in "add sub mul truediv pow neg abs".split():
    setattr(Rounded, f"__{name}__", tracked(getattr(operator, name)))
for name in "add sub mul truediv pow".split():
    forward = getattr(Rounded, f"__{name}__")
    setattr(Rounded, f"__r{name}__", lambda right, left, forward=forward: forward(left, right))


class TrackedMath:
    def __getattr__(self, name: str) -> Any:
        found = getattr(math, name)
        return tracked(found) if callable(found) else Rounded(found)


def load(source: str) -> dict[str, Any]:
    names: dict[str, Any] = {}
    exec(source, names)
    names["math"] = TrackedMath()
    return names


def flattened(result: Any) -> list[Rounded]:
    if isinstance(result, list):
        return [entry for part in result for entry in flattened(part)]
    return [rounded(result)]
