"""What an expression or a comparison means, as scalars that can be evaluated."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import matrices
import syntax
from arithmetic import PI, NoValue, Number
from functions import FUNCTIONS, PARAMETERS
from matrices import Matrix, entries, mapped
from scalars import STEP, Evaluator, Scalar, constant, replaced, symbol
from syntax import Syntax

SIGNS = {"<": {-1}, "<=": {-1, 0}, "=": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}


class Comparison(NamedTuple):
    relation: str
    # The left side minus the right, entry by entry.
    differences: list[Scalar]

    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(each.symbols for each in self.differences))

    def is_true(self, at: Evaluator) -> bool:
        verdicts = [at(each).sign() in SIGNS[self.relation] for each in self.differences]
        return any(verdicts) if self.relation == "!=" else all(verdicts)


def all_hold(comparisons: Iterable[Comparison], at: Evaluator) -> bool:
    """A comparison that has no value does not hold."""
    try:
        return all(each.is_true(at) for each in comparisons)
    except NoValue:
        return False


def values(scalars: Iterable[Scalar], at: Evaluator) -> list[Number] | None:
    try:
        return [at(each) for each in scalars]
    except NoValue:
        return None


class Scope:
    def __init__(self) -> None:
        self.names: dict[str, Matrix] = {"pi": [[Scalar("number", leaf=PI)]]}
        # Each operation that has been read, with its result.
        self.operations: list[tuple[str, Matrix]] = []

    def read(self, text: str) -> Matrix:
        return self.value(syntax.expression(text))

    def comparisons(self, *texts: str) -> list[Comparison]:
        links = [link for text in texts for link in syntax.comparisons(text)]
        return [Comparison(head, entries(self.value(Syntax("-", sides)))) for head, sides in links]

    def value(self, written: Syntax) -> Matrix:
        value = self.expand(written)
        self.operations.append((written.head, value))
        return value

    def integer(self, written: Syntax) -> int:
        return int(Evaluator({})(self.value(written)[0][0]).value)

    def symbols(self, written: Syntax) -> list[str]:
        return [entry.leaf for entry in entries(self.value(written))]

    def expand(self, written: Syntax) -> Matrix:
        match written:
            case name, ():
                return self.names[name] if name.isidentifier() else [[constant(name)]]
            case "^", (base, exponent) if not self.is_whole(exponent):
                return [[Scalar("pow", self.value(base)[0][0], self.value(exponent)[0][0])]]
            case "diag", parts:
                own = [self.value(part)[0][0] for part in parts]
                places = range(len(own))
                return [[own[i] if i == j else constant(0) for j in places] for i in places]
            case "trace", (whole,):
                return [[sum((row[i] for i, row in enumerate(self.value(whole))), constant(0))]]
            case "^", (base, exponent):
                return matrices.power(self.value(base), self.integer(exponent))
            case "identity", (size,):
                return matrices.identity(self.integer(size))
            case "index", (whole, place):
                return [[entries(self.value(whole))[self.integer(place)]]]
            case "index", (whole, row, column):
                return [self.select(each, column) for each in self.select(self.value(whole), row)]
            case "diff", (body, by):
                value = self.value(body)
                slopes = [mapped(lambda e: diff(e, name), value) for name in self.symbols(by)]
                return matrices.beside(*slopes)
            case "subst", (body, *links):
                changes: dict[str, Scalar] = {}
                for _, (old, new) in links:
                    changes.update(zip(self.symbols(old), entries(self.value(new)), strict=True))
                return mapped(lambda entry: subst(entry, changes), self.value(body))
            case "limit", (body, (_, (name, end))):
                far = {name.head: constant(1 if end.head == "inf" else -1) / symbol(STEP)}
                return mapped(lambda entry: Scalar("limit", replaced(entry, far)), self.value(body))
            case name, parts if name in FUNCTIONS:
                return [[Scalar(name, *(self.value(part)[0][0] for part in parts))]]
            case name, parts:
                return matrices.OPERATIONS[name](*map(self.value, parts))

    def is_whole(self, exponent: Syntax) -> bool:
        value = self.value(exponent)[0][0]
        if value.symbols:
            return False
        number = Evaluator({})(value)
        return not number.error and number.value.denominator == 1

    def select(self, items: list, place: Syntax) -> list:
        return items if place.head == "_" else [items[self.integer(place)]]


def subst(body: Scalar, changes: dict[str, Scalar]) -> Scalar:
    approaching = {
        name: new + constant(1 + place**2) * symbol(STEP)
        for place, (name, new) in enumerate(changes.items())
    }
    return Scalar("subst", replaced(body, changes), replaced(body, approaching))


def diff(body: Scalar, by: str) -> Scalar:
    @cache
    def slope(node: Scalar) -> Scalar:
        if by not in node.symbols:
            return constant(0)
        match node.head, node.parts:
            case "symbol", _:
                return constant(1)
            case "*", (a, b):
                return slope(a) * b + a * slope(b)
            case "/", (a, b):
                return (slope(a) - node * slope(b)) / b
            case (("+" | "-" | "limit" | "subst") as head, parts):
                return Scalar(head, *map(slope, parts))
            case "diff", (_, by_rules, _):
                return slope(by_rules)
            case "unknown", _:
                # It has no rule, so the difference quotient decides.
                return constant(0) / constant(0)
            case name, arguments:
                changes = dict(zip(PARAMETERS, arguments))
                outer = [replaced(each, changes) for each in slopes_of(name)]
                return matrices.inner(outer, [slope(each) for each in arguments])

    moved = replaced(body, {by: symbol(by) + symbol(STEP)})
    return Scalar("diff", body, slope(body), (moved - body) / symbol(STEP))


@cache
def slopes_of(function: str) -> list[Scalar]:
    scope = Scope()
    scope.names.update({name: [[symbol(name)]] for name in PARAMETERS})
    return [scope.read(text)[0][0] for text in FUNCTIONS[function].slopes]
