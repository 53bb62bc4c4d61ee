"""The functions of scalars. A line here has one generated, evaluated and differentiated."""

from collections.abc import Callable
from typing import NamedTuple

import mpmath

from arithmetic import Number, by_mpmath, exact

PARAMETERS = ("x", "y", "z")


class Function(NamedTuple):
    value: Callable[..., Number]
    # The derivative by each of `PARAMETERS` that it takes. It must have no value at a kink.
    slopes: list[str]


sin, cos = by_mpmath(mpmath.sin), by_mpmath(mpmath.cos)

FUNCTIONS: dict[str, Function] = {
    "sqrt": Function(by_mpmath(mpmath.sqrt), ["1/(2*sqrt(x))"]),
    "abs": Function(lambda x: x * exact(x.sign()), ["x/abs(x)"]),
    "sign": Function(lambda x: exact(x.sign()), ["0/x"]),
    "sin": Function(sin, ["cos(x)"]),
    "cos": Function(cos, ["-sin(x)"]),
    "tan": Function(lambda x: sin(x) / cos(x), ["1/cos(x)^2"]),
}
