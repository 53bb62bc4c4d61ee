"""Solves conditions at one point, by elimination on numbers."""

from dataclasses import dataclass
from functools import cache

from arithmetic import ONE, ZERO, NoValue, Number, Unsure, exact
from meaning import Comparison, all_hold, values
from scalars import Evaluator, Point, Scalar, symbol

# No divisor in a generated file is zero at one of these, unless it is zero throughout.
VAR_SAMPLES = "7/11 -5/13 1009/7 -1013/11 1/37 2/41 3/19 17/7 -19/11 37/7 97/101 -1/43".split()
UNKNOWN_SAMPLES = [exact(each) for each in ("23/29", "-31/17", "41/13", "-43/47")]
FEWEST_VAR_SAMPLES = 4


class NoSolution(NoValue):
    pass


class ManySolutions(NoValue):
    pass


@dataclass(eq=False)
class System:
    unknowns: list[str]
    params: list[str]
    vars: list[str]
    # Each is a left side minus a right side, and must be zero.
    conditions: list[Scalar]
    assumptions: list[Comparison]

    def unknown(self, name: str) -> Scalar:
        params = map(symbol, self.params)
        return Scalar("unknown", *params, leaf=lambda *given: self.solve(*given)[name])

    def solve_at(self, point: Point) -> Point:
        return self.solve(*(point[name] for name in self.params))

    @cache
    def solve(self, *params: Number) -> Point:
        start = dict(zip(self.unknowns, UNKNOWN_SAMPLES))
        points = self.var_samples(dict(zip(self.params, params)))
        points = [each for each in points if values(self.conditions, Evaluator(each | start))]
        if not points:
            raise NoValue
        if self.vars and len(points) < FEWEST_VAR_SAMPLES:
            raise Unsure

        rows = [row for point in points for row in self.equations(point, start)]
        steps = eliminate(rows, self.unknowns)
        solution = {name: start[name] + steps.get(name, ZERO) for name in self.unknowns}
        # A solution that makes a divisor zero is none.
        if not any(values(self.conditions, Evaluator(each | solution)) for each in points):
            raise NoSolution
        if len(steps) < len(self.unknowns):
            raise ManySolutions
        return solution

    def var_samples(self, given: Point) -> list[Point]:
        if not self.vars:
            return [given]
        bounds = [each for each in self.assumptions if each.symbols() & set(self.vars)]
        # A var that a param bounds may have room only on the scale of that param.
        bounding = [name for name in given if any(name in each.symbols() for each in bounds)]
        scales = [ONE, *(given[name] for name in bounding if given[name].sign())]
        samples = [exact(each) * scale for scale in scales for each in VAR_SAMPLES]
        points = [
            given | {name: samples[n * 5**k % len(samples)] for k, name in enumerate(self.vars)}
            for n in range(len(samples))
        ]
        # Where the params leave a var no room, a solution must still be right for its own bounds.
        own_bounds = [each for each in bounds if each.symbols() <= set(self.vars)]
        for wanted in (bounds, own_bounds):
            if inside := [each for each in points if all_hold(wanted, Evaluator(each))]:
                return inside
        raise Unsure

    def equations(self, point: Point, start: Point) -> list[list[Number]]:
        """Each has the coefficients of the steps from `start`, and then the value at `start`."""
        moves = [{name: start[name] + ONE} for name in start]
        moves += [{}, {name: start[name] - ONE for name in start}]
        places = [Evaluator(point | start | move) for move in moves]
        rows = []
        for condition in self.conditions:
            left, right = condition.parts
            cleared = [left.parts[0] - right * left.parts[1]] if left.head == "/" else []
            for form in [condition, *cleared]:
                *ahead, here, behind = (at(form) for at in places)
                slopes = [each - here for each in ahead]
                if sum(slopes, behind - here).sign() == 0:
                    rows.append([*slopes, here])
                    break
            else:
                raise Unsure
        return rows


def eliminate(rows: list[list[Number]], unknowns: list[str]) -> Point:
    """A solution, without the unknowns that are free. Those are zero in it."""
    pivots: dict[str, list[Number]] = {}
    for column, name in enumerate(unknowns):
        if chosen := next((row for row in rows if row[column].sign()), None):
            pivot = [each / chosen[column] for each in chosen]

            def reduced(row: list[Number]) -> list[Number]:
                return [each - row[column] * other for each, other in zip(row, pivot)]

            rows = [reduced(row) for row in rows]
            pivots = {other: reduced(row) for other, row in pivots.items()} | {name: pivot}
    if any(row[-1].sign() for row in rows):
        raise NoSolution
    return {name: -row[-1] for name, row in pivots.items()}
