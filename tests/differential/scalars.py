"""Scalar expressions exactly as written. Nothing is simplified, so no divisor is ever lost."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from arithmetic import NoValue, Number, Unsure, ZeroDivisor, exact, limit_at_zero
from functions import FUNCTIONS

# The symbol that goes to zero in a limit. No file can spell it.
STEP = "<step>"
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}

Point = dict[str, Number]


class Scalar:
    """A node of a graph. `leaf` is a number, a symbol's name, or what computes an unknown."""

    def __init__(
        self, head: str, *parts: Scalar, leaf: Number | str | Callable[..., Number] | None = None
    ) -> None:
        self.head, self.parts, self.leaf = head, parts, leaf
        own = [leaf] if head == "symbol" else []
        self.symbols: frozenset[str] = frozenset(own).union(*(part.symbols for part in parts))

    def __add__(self, other: Scalar) -> Scalar:
        return Scalar("+", self, other)

    def __sub__(self, other: Scalar) -> Scalar:
        return Scalar("-", self, other)

    def __mul__(self, other: Scalar) -> Scalar:
        return Scalar("*", self, other)

    def __truediv__(self, other: Scalar) -> Scalar:
        return Scalar("/", self, other)


def constant(value: int | str | Fraction) -> Scalar:
    return Scalar("number", leaf=exact(value))


def symbol(name: str) -> Scalar:
    return Scalar("symbol", leaf=name)


def nodes(roots: Iterable[Scalar]) -> Iterator[Scalar]:
    seen, waiting = set(), list(roots)
    while waiting:
        if (node := waiting.pop()) not in seen:
            seen.add(node)
            waiting.extend(node.parts)
            yield node


def replaced(root: Scalar, changes: dict[str, Scalar]) -> Scalar:
    done: dict[Scalar, Scalar] = {}

    def visit(node: Scalar) -> Scalar:
        if node.symbols.isdisjoint(changes):
            return node
        if node.head == "symbol":
            return changes[node.leaf]
        if node not in done:
            done[node] = Scalar(node.head, *map(visit, node.parts), leaf=node.leaf)
        return done[node]

    return visit(root)


class Evaluator:
    """The values of scalars at one point."""

    def __init__(self, point: Point) -> None:
        self.point = point
        self.known: dict[Scalar, Number] = {}

    def __call__(self, node: Scalar) -> Number:
        if node not in self.known:
            self.known[node] = self.compute(node)
        return self.known[node]

    def compute(self, node: Scalar) -> Number:
        match node.head, node.parts:
            case "number", _:
                return node.leaf
            case "symbol", _:
                return self.point[node.leaf]
            case head, (left, right) if head in ARITHMETIC:
                return ARITHMETIC[head](self(left), self(right))
            case "unknown", params:
                return node.leaf(*map(self, params))
            case "limit", (body,):
                return self.limit(body, 1)
            case "diff", (body, by_rules, difference_quotient):
                self(body)
                try:
                    return self(by_rules)
                except NoValue:
                    # The rules fail at a kink, but `x*abs(x)` still has a derivative there.
                    return self.limit_from_both_sides(difference_quotient)
            case "subst", (plain, approaching):
                try:
                    return self(plain)
                except ZeroDivisor:
                    if not self.divides_by_zero_nearby(plain):
                        raise
                    return self.limit_from_both_sides(approaching)
            case name, arguments:
                return FUNCTIONS[name].value(*map(self, arguments))

    def limit(self, body: Scalar, side: int) -> Number:
        if STEP in self.point:
            raise Unsure
        return limit_at_zero(lambda step: Evaluator({**self.point, STEP: step})(body), side)

    def limit_from_both_sides(self, body: Scalar) -> Number:
        above, below = self.limit(body, 1), self.limit(body, -1)
        if (above - below).sign():
            raise NoValue
        return above

    def divides_by_zero_nearby(self, node: Scalar) -> bool:
        for side in (1, -1):
            moved = {
                name: value + exact(Fraction(side, 1009 + place**3))
                for place, (name, value) in enumerate(self.point.items())
            }
            try:
                Evaluator(moved)(node)
            except ZeroDivisor:
                continue
            except NoValue:
                raise Unsure from None
            return False
        return True
