"""Judges an export: its preconditions, its rows, its Python and `eval`, each against mpmath."""

import json
import math
from contextlib import suppress
from typing import Any

import floats
import refusals
from arithmetic import Number, Unsure
from matrices import entries
from meaning import all_hold, values
from model import Export
from scalars import Evaluator, nodes
from trial import Trial, Untrue

# `eval` costs a process, so it gets this many points with a value, and as many without.
EVALUATIONS = 3
# The bound on the code's rounding error is of the first order, so it needs some room.
ERROR_MARGIN = 4


def spelt(numbers: list[Number] | None) -> str:
    return "no value" if numbers is None else ", ".join(map(str, numbers))


class ExportTrial:
    def __init__(self, trial: Trial, export: Export, report: dict[str, Any]) -> None:
        self.trial, self.export = trial, export
        self.value = entries(export.value)
        scope, symbols = trial.model.scope, trial.model.symbols
        self.given = {entry.leaf for name in export.arguments for entry in entries(symbols[name])}
        self.preconditions = scope.comparisons(*report["preconditions"])
        self.rows = [scope.read(entry)[0][0] for row in report["rows"] for entry in row]
        self.said = f"{export.name} = {report['rows']} where {report['preconditions']}"

    def judge(self, without: set[int]) -> None:
        trial, everywhere = self.trial, self.trial.inside + self.trial.outside
        trial.judge("preconditions", self.said, self.test_preconditions, everywhere)
        trial.judge("rows", self.said, self.test_rows, everywhere)

        # Neither `eval` nor a float can be given a multiple of pi exactly.
        rational = [at for at in everywhere if not any(at.point[name].error for name in self.given)]
        without = without | trial.model.checks.keys()
        code = trial.ask(["derive", "--emit", "python"], without)
        if code and code.code:
            refusals.judge(trial, code.code, code.err[code.err.find("error:") :], 0)
        elif code:
            function = floats.load(code.out)[self.export.name]
            trial.judge("code", code.out, lambda at: self.test_code(function, at), rational)
        trial.judge("eval", self.said, lambda at: self.test_eval(without, at), self.few(rational))

    def few(self, places: list[Evaluator]) -> list[Evaluator]:
        """Points that meet the preconditions, first those at which the most parts are zero."""
        by_outcome: dict[bool, list[Evaluator]] = {True: [], False: []}
        for at in places:
            with suppress(Unsure):
                if all_hold(self.preconditions, at):
                    by_outcome[values(self.value, at) is None].append(at)
        parts = list(nodes(self.value))

        def zeros(at: Evaluator) -> int:
            return sum(at.known[part].value == 0 for part in parts if part in at.known)

        chosen = []
        for group in by_outcome.values():
            chosen += group[:1] + sorted(group[1:], key=zeros, reverse=True)[: EVALUATIONS - 1]
        return chosen

    def test_preconditions(self, at: Evaluator) -> bool:
        model, given = self.trial.model, self.given
        stated = [each for each in model.assumptions if each.symbols() and each.symbols() <= given]
        if all_hold(self.preconditions, at):
            if not all_hold(stated + self.export.where, at) and values(self.value, at):
                raise Untrue("the preconditions hold, and an assumption does not")
            return True
        # Only these operations may rely on more than that the value exists.
        relies = any(e.head in ("diff", "limit", "subst", "unknown") for e in nodes(self.value))
        is_allowed = all_hold(model.assumptions + self.export.where, at)
        if is_allowed and not relies and values(self.value, at):
            raise Untrue("a precondition refuses a point of the domain that has a value")
        return True

    def test_rows(self, at: Evaluator) -> bool:
        if not all_hold(self.preconditions, at):
            return False
        expected, found = values(self.value, at), values(self.rows, at)
        if expected is None or found is None:
            agree = expected is found
        else:
            agree = not any((a - b).sign() for a, b in zip(expected, found, strict=True))
        if not agree:
            raise Untrue(f"the rows give {spelt(found)}, and mpmath {spelt(expected)}")
        return True

    def test_code(self, function: Any, at: Evaluator) -> bool:
        arguments = []
        for name in self.export.arguments:
            symbols = self.trial.model.symbols[name]
            rows = [[floats.Rounded(float(at(entry).value)) for entry in row] for row in symbols]
            column = [row[0] for row in rows]
            arguments.append(rows if len(rows[0]) > 1 else column if len(rows) > 1 else column[0])

        is_allowed = all_hold(self.preconditions, at)
        try:
            found = floats.flattened(function(*arguments))
        except (AssertionError, ArithmeticError, ValueError) as raised:
            if isinstance(raised, OverflowError):
                # This is unsure where an exponential is itself beyond the floats.
                values(self.value, at)
            if is_allowed:
                raise Untrue(f"the preconditions hold, and the code raises {raised!r}") from None
            return False
        if not is_allowed:
            # Code states an equation, and does not test it.
            tested = [each for each in self.preconditions if each.relation != "="]
            has_values = all(values(each.differences, at) for each in tested)
            if has_values and not all_hold(tested, at):
                raise Untrue("a precondition fails, and the code does not assert it")
            return False

        expected = values(self.value, at)
        if expected is None:
            agree = not all(math.isfinite(each.value) for each in found)
        else:
            pairs = zip(found, expected, strict=True)
            agree = all(is_near(a.value, b, ERROR_MARGIN * a.error) for a, b in pairs)
        if not agree:
            raise Untrue(f"the code gives {found}, and mpmath {spelt(expected)}")
        return True

    def test_eval(self, without: set[int], at: Evaluator) -> bool:
        arguments = [
            f"{name}={','.join(str(at(each)) for each in entries(self.trial.model.symbols[name]))}"
            for name in self.export.arguments
        ]
        expected = values(self.value, at)
        answer = self.trial.ask(["eval", *arguments, "--json"], without)
        if not answer:
            return False
        found = sum(json.loads(answer.out)["rows"], []) if answer.code == 0 else None
        if expected is None or not found:
            agree = expected is None and answer.code == 1
        else:
            # `eval` takes roots and trigonometry to 256 bits, so a zero may come out as a speck.
            agree = all(is_near(a, b, 2.0**-128) for a, b in zip(found, expected, strict=True))
        if not agree:
            raise Untrue(f"mpmath gives {spelt(expected)}, and eval {found or answer.err}")
        return True


def is_near(found: float, expected: Number, error: float) -> bool:
    nearest = float(expected.value)
    return abs(found - nearest) <= error + expected.error + math.ulp(nearest)
