"""Judges each way in which frusta says no."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from arithmetic import NoValue, Number
from matrices import entries
from meaning import Comparison, all_hold, values
from scalars import Evaluator, Point, Scalar
from solving import UNKNOWN_SAMPLES, ManySolutions
from trial import Trial, Untrue

CLAIMS_NOTHING = "not proved|frusta cannot tell|not solved|depends? on whether|relies on"
# These are the only reasons for exit 2 that a generated file may give.
BEYOND_FRUSTA = "cannot take the limit|not linear in the unknowns|limit passed"
# Each message says that one of these operations has no value anywhere in the domain.
NEVER_A_VALUE = {
    "division by zero": ["/", "^", "normalize", "image"],
    "singular": ["inverse", "^"],
    "no finite limit": ["limit"],
    "maps to no point": ["image"],
    "undefined": None,
    "about no values": None,
}
COUNTEREXAMPLE = re.compile(
    r"(at (?P<point>.*), )?(the two sides are equal in every entry|"
    r"the left side is (?P<left>.*) and the right side is (?P<right>.*?)"
    r"(, and they differ by (?P<gap>.*))?)\n"
)


def judge(trial: Trial, code: int, error: str, line: int) -> None:
    headline = error.partition("\n")[0]
    if re.search(BEYOND_FRUSTA if code == 2 else CLAIMS_NOTHING, headline):
        trial.judged["(refused)" if code == 2 else "(not decided)"] += 1
    elif code == 2:
        trial.fail("refusal", error)
    elif "no values satisfy" in headline:
        trial.judge("no values", error, lambda at: outside(trial, at), trial.inside + trial.outside)
    elif "the last component is zero" in error:
        never_a_value(trial, error, "maps to no point", line)
    elif "is false" in headline and line in trial.model.checks:
        counterexample(trial, error, trial.model.checks[line])
    elif re.search("no (unique )?solution", headline):
        no_solution(trial, error, headline)
    elif kind := next((each for each in NEVER_A_VALUE if each in headline), None):
        never_a_value(trial, error, kind, line)
    else:
        trial.fail("refusal", f"The judge does not know this statement:\n{error}")


def outside(trial: Trial, at: Evaluator) -> bool:
    if all_hold(trial.model.assumptions, at):
        raise Untrue("every assumption holds")
    return True


def never_a_value(trial: Trial, error: str, kind: str, line: int) -> None:
    proviso = re.match(r"error: where (.*? != 0),", error.replace("`", ""))
    provided = trial.model.scope.comparisons(proviso[1]) if proviso else []
    # A condition still holds its unknowns.
    unknowns = dict(zip(trial.model.roles["unknown"], UNKNOWN_SAMPLES))
    heads = NEVER_A_VALUE[kind]
    # A `subst` need not find a limit such as that of `sin(h)/h`.
    suspects = [
        [entry.parts[0] if head == "subst" else entry for entry in entries(value)]
        for head, value in trial.model.operations[line]
        if heads is None or head in heads
    ]

    def test(at: Evaluator) -> bool:
        if not all_hold(provided, at):
            return False
        at = Evaluator(at.point | unknowns)
        suspects[:] = [each for each in suspects if values(each, at) is None]
        if not suspects:
            raise Untrue("it has a value")
        return True

    trial.judge(kind, error, test, trial.inside)


def stated_point(trial: Trial, text: str | None) -> Point:
    point: Point = {}
    for each in trial.model.scope.comparisons(text) if text else []:
        for name, value in (difference.parts for difference in each.differences):
            point[name.leaf] = Evaluator({})(value)
    return point


def completions(trial: Trial, stated: Point) -> list[Evaluator]:
    """A message may leave out the symbols that do not matter."""
    points = [at.point | stated for at in trial.inside + trial.outside]
    return [Evaluator(each) for each in {tuple(each.values()): each for each in points}.values()]


def require_in_domain(trial: Trial, stated: Point) -> None:
    covered = [each for each in trial.model.assumptions if each.symbols() <= stated.keys()]
    if not all_hold(covered, Evaluator(stated)):
        raise Untrue("the point is outside the domain")


def somewhere(test: Callable[[Evaluator], bool], places: list[Evaluator]) -> bool:
    """Tests a statement that needs to be true at only one of the points."""
    objections = []
    for at in places:
        try:
            return test(at)
        except Untrue as objection:
            objections.append(objection)
    if objections:
        raise objections[0]
    return False


def no_solution(trial: Trial, error: str, headline: str) -> None:
    kind = re.search("no (unique )?solution( in general)?", headline)[0]
    found = re.search(r" at ([\w\[\], ]+ = .*)", headline)
    stated = stated_point(trial, found and found[1])

    def test(at: Evaluator) -> bool:
        require_in_domain(trial, stated)
        if not all_hold(trial.model.assumptions, at):
            return False
        try:
            solution = trial.model.system.solve_at(at.point)
        except ManySolutions:
            if kind != "no unique solution":
                raise Untrue("there are many solutions") from None
        except NoValue:
            pass
        else:
            raise Untrue("the solution is " + ", ".join(map(str, solution.values())))
        return True

    if kind == "no solution in general" and not stated:
        trial.judge(kind, error, lambda _: somewhere(test, trial.inside), trial.inside[:1])
    else:
        trial.judge(kind, error, test, completions(trial, stated))


def counterexample(trial: Trial, error: str, claim: list[Comparison]) -> None:
    found = COUNTEREXAMPLE.search(error)
    stated = stated_point(trial, found and found["point"])

    def refutes(at: Evaluator) -> bool:
        require_in_domain(trial, stated)
        try:
            broken = [each for each in claim if not each.is_true(at)]
        except NoValue:
            raise Untrue("the claim has no value") from None
        if not broken:
            raise Untrue("the claim holds")
        if found and not any(is_shown(trial, each, found, at) for each in broken):
            raise Untrue("the printed sides are wrong, or do not break the claim")
        return True

    places = completions(trial, stated)
    trial.judge("false", error, lambda _: somewhere(refutes, places), [Evaluator(stated)])


def is_shown(trial: Trial, broken: Comparison, found: re.Match[str], at: Evaluator) -> bool:
    """Whether the printed sides are those of the comparison, or of an entry, and break it too."""
    left, right, gap = found.group("left", "right", "gap")
    if left is None:
        return broken.relation == "!="
    (shown,) = trial.model.scope.comparisons(f"{left} {broken.relation} {right}")
    # Sides that look alike are told apart by their difference.
    gaps = entries(trial.model.scope.read(gap)) if gap else shown.differences
    if Comparison(broken.relation, gaps).is_true(at):
        return False

    def matches(actual: Scalar, printed: Scalar, printed_gap: Scalar) -> bool:
        triples = [*zip(actual.parts, printed.parts, (left, right))]
        triples += [(actual, printed_gap, gap)] if gap else []
        return all(is_printed_as(at(value), at(number), text) for value, number, text in triples)

    if len(gaps) > 1:
        return all(map(matches, broken.differences, shown.differences, gaps))
    return any(matches(each, *shown.differences, *gaps) for each in broken.differences)


def is_printed_as(value: Number, printed: Number, text: str) -> bool:
    """A fraction is exact. A decimal is right to its last digit, or to that of an f64."""
    gap = abs((value - printed).value)
    decimals = re.findall(r"\d+\.\d+(?:e[-+]?\d+)?|\d+e[-+]?\d+", text)
    units = [Fraction(10) ** Decimal(each).as_tuple().exponent for each in decimals]
    return gap <= max([*units, abs(value.value) / 2**52])
