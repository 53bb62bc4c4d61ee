"""Chooses the points at which a file is judged, with many at which something vanishes."""

from contextlib import suppress
from fractions import Fraction
from functools import cache
from random import Random

from arithmetic import ONE, PI, NoValue, Number, Unsure, exact
from functions import FUNCTIONS
from matrices import entries
from meaning import all_hold
from model import Model
from scalars import STEP, Evaluator, Point, Scalar, nodes

SIMPLE = [Fraction(each) for each in "0 0 0 1 1 -1 -1 2 -2 3 1/2 -1/2 1/4 3/5 -4/5 3/2".split()]
# It lies beyond the large constant of the generated files.
HUGE = Fraction(2**31)
MOST_DRAWS, INSIDE, OUTSIDE, MOST_ROOTS = 300, 16, 6, 24

Rows = list[list[Fraction]]


def rotation(random: Random, size: int) -> Rows:
    """Two reflections along small whole vectors, so it is exact, and often a quarter turn."""
    rows = [[Fraction(row == column) for column in range(size)] for row in range(size)]
    for _ in range(2):
        normal = [random.choice([0, 0, 1, -1, 2]) for _ in range(size)]
        square = sum(each * each for each in normal) or 1
        for row in rows:
            along = 2 * sum(a * b for a, b in zip(row, normal)) / square
            row[:] = [a - along * b for a, b in zip(row, normal)]
    return rows


def scalar(random: Random) -> Number:
    kind = random.random()
    if kind < 0.06:
        return PI * exact(random.choice(["1", "1/2", "-1/2", "1/4"]))
    return exact(random.choice(SIMPLE) if kind < 0.7 else Fraction(random.randint(-80, 80), 16))


def draw(model: Model, random: Random) -> Point:
    # Columns come from one frame, so they are often unit, parallel or perpendicular.
    frame_of = cache(lambda size: rotation(random, size))
    point: Point = {}
    for value in model.symbols.values():
        names = [entry.leaf for entry in entries(value)]
        if len(names) == 1:
            point[names[0]] = scalar(random)
            continue
        if random.random() < 0.35:
            numbers = [random.choice(SIMPLE) for _ in names]
        else:
            frame = frame_of(len(value)) if random.random() < 0.7 else rotation(random, len(value))
            rows = random.sample(frame, len(value[0]))
            scale = random.choice([1, 1, 1, 1, -1, 2, 0])
            numbers = [scale * number for row in rows for number in row]
        point.update(zip(names, map(exact, numbers)))
    return point


def critical(model: Model) -> list[Scalar]:
    """The scalars at whose zeros a statement is likely to fail."""
    found = []
    results = [entries(value) for line in model.operations.values() for _, value in line]
    for node in nodes(entry for result in results for entry in result):
        if node.head in ("/", "*", "-") or node.head in FUNCTIONS:
            found += [node] if node.head == "-" else node.parts[-1:]
    free = {*model.roles["param"], *model.roles["var"], STEP}
    return [each for each in found if each.symbols - {STEP} and each.symbols <= free]


def toward_zero(target: Scalar, point: Point, random: Random) -> Point:
    """One step of the secant method, which is a root if the target is linear in the symbol."""
    name = random.choice(sorted(target.symbols - {STEP}))
    with_step = point | {STEP: ONE}
    here = Evaluator(with_step)(target)
    slope = Evaluator(with_step | {name: point[name] + ONE})(target) - here
    root = point[name] - here / slope
    if root.error or max(abs(root.value.numerator), root.value.denominator) > HUGE:
        raise Unsure
    return point | {name: root}


def choose(model: Model, random: Random) -> tuple[list[Evaluator], list[Evaluator]]:
    """Points inside the domain, and points outside it."""
    found: dict[bool, dict[tuple[Number, ...], Evaluator]] = {True: {}, False: {}}

    def add(point: Point) -> None:
        at = Evaluator(point)
        found[all_hold(model.assumptions, at)][tuple(point.values())] = at

    equations = [e for each in model.assumptions if each.relation == "=" for e in each.differences]
    equations = [each for each in equations if each.symbols]
    for _ in range(MOST_DRAWS):
        with suppress(NoValue, Unsure):
            add(point := draw(model, random))
            if equations:
                add(toward_zero(random.choice(equations), point, random))
        if len(found[True]) >= INSIDE:
            break

    targets, starts = critical(model), list(found[True].values())
    for target in random.sample(targets, min(len(targets), MOST_ROOTS)) if starts else []:
        with suppress(NoValue, Unsure):
            add(toward_zero(target, random.choice(starts).point, random))
    for name in model.symbols if starts else []:
        with suppress(Unsure):
            if name in (start := random.choice(starts).point):
                add(start | {name: exact(HUGE)})
    return list(found[True].values()), list(found[False].values())[-OUTSIDE:]
