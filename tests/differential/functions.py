"""The functions of scalars. A line here has one generated, evaluated and differentiated."""

from collections.abc import Callable
from typing import NamedTuple

import mpmath

from arithmetic import ONE, PI, ZERO, NoValue, Number, Unsure, by_mpmath, exact, size

PARAMETERS = ("x", "y", "z")


class Function(NamedTuple):
    value: Callable[..., Number]
    # The derivative by each of `PARAMETERS` that it takes. It must have no value at a kink.
    slopes: list[str]


sin, cos = by_mpmath(mpmath.sin), by_mpmath(mpmath.cos)
log, atan = by_mpmath(mpmath.log), by_mpmath(mpmath.atan)
# Past this, an exponential leaves the range in which the judge's numbers keep their digits.
LARGEST_EXPONENT = 40


def exp(x: Number) -> Number:
    if size(x) > LARGEST_EXPONENT:
        raise Unsure
    return by_mpmath(mpmath.exp)(x)


def asin(x: Number) -> Number:
    if (ONE - x * x).sign() == 0:
        return PI * exact(x.sign()) / exact(2)
    return by_mpmath(mpmath.asin)(x)


def atan2(y: Number, x: Number) -> Number:
    if y.sign():
        return by_mpmath(mpmath.atan2)(y, x)
    if x.sign() == 0:
        raise NoValue
    return ZERO if x.sign() > 0 else PI


def smaller(x: Number, y: Number) -> Number:
    return x if (x - y).sign() < 0 else y


def clamp(x: Number, low: Number, high: Number) -> Number:
    if (high - low).sign() < 0:
        raise NoValue
    return smaller(-smaller(-x, -low), high)


def step(x: str) -> str:
    return f"(1 + ({x})/abs({x}))/2"


FUNCTIONS: dict[str, Function] = {
    "sqrt": Function(by_mpmath(mpmath.sqrt), ["1/(2*sqrt(x))"]),
    "abs": Function(lambda x: x * exact(x.sign()), ["x/abs(x)"]),
    "sign": Function(lambda x: exact(x.sign()), ["0/x"]),
    "sin": Function(sin, ["cos(x)"]),
    "cos": Function(cos, ["-sin(x)"]),
    "tan": Function(lambda x: sin(x) / cos(x), ["1/cos(x)^2"]),
    "asin": Function(asin, ["1/sqrt(1 - x^2)"]),
    "acos": Function(lambda x: PI / exact(2) - asin(x), ["-1/sqrt(1 - x^2)"]),
    "atan": Function(atan, ["1/(1 + x^2)"]),
    "atan2": Function(atan2, ["y/(x^2 + y^2) + 0/(abs(x) + abs(y) + y)", "-x/(x^2 + y^2)"]),
    "exp": Function(exp, ["exp(x)"]),
    "log": Function(log, ["1/x"]),
    "log2": Function(lambda x: log(x) / log(exact(2)), ["1/(x*log(2))"]),
    # A file writes it as `x^y`.
    "pow": Function(lambda x, y: exp(y * log(x)), ["y*x^y/x", "x^y*log(x)"]),
    "min": Function(smaller, [step("y - x"), step("x - y")]),
    "max": Function(lambda x, y: -smaller(-x, -y), [step("x - y"), step("y - x")]),
    "clamp": Function(clamp, [f"{step('x - y')}*{step('z - x')}", step("y - x"), step("x - z")]),
}
