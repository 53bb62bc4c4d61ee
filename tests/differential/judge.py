"""Asks frusta about a file, and judges all that it says."""

import json
import re
from typing import Any

import refusals
from arithmetic import NoValue
from exports import ExportTrial, spelt
from meaning import Comparison, all_hold, values
from scalars import Evaluator
from solving import ManySolutions, NoSolution
from trial import Frusta, Trial, Untrue


def judge(frusta: Frusta, text: str) -> Trial:
    trial = Trial(frusta, text)
    lines, dropped = text.split("\n"), set()
    # frusta stops at the first error, so that line is dropped, unless a later one may need it.
    while answer := trial.ask(["derive", "--emit", "json"], dropped):
        if answer.code == 0:
            judge_report(trial, json.loads(answer.out), answer.err, dropped)
            break
        error = answer.err[answer.err.find("error:") :]
        place = re.search(r"--> .*:(\d+):\d+", error)
        line = int(place[1]) if place else 0
        refusals.judge(trial, answer.code, error, line)
        is_needed = not lines[line - 1].startswith(("check", "export", "let doubtful"))
        if is_needed or line in dropped:
            break
        dropped.add(line)
    return trial


def judge_report(trial: Trial, report: dict[str, Any], warnings: str, dropped: set[int]) -> None:
    model = trial.model
    judge_assumptions(trial, report["assumptions"])
    if model.system:
        judge_solution(trial, report["solutions"], report["nonzero"])
    warned = [int(each) for each in re.findall(r"warning:.* where .*\n.*--> .*:(\d+):", warnings)]
    remaining = [line for line in model.checks if line not in dropped]
    for line, check in zip(remaining, report["checks"], strict=True):
        provided = check.get("provided", [])
        # A condition is warned of once, at the first line that needs it.
        if provided and not any(each <= line for each in warned):
            trial.fail("proved", f"No warning says that line {line} needs {provided}.")
        judge_proof(trial, line, model.checks[line], provided)
    for line, export in model.exports.items():
        if line not in dropped:
            ExportTrial(trial, export, report["exports"][export.name]).judge(dropped)


def judge_assumptions(trial: Trial, printed: list[str]) -> None:
    restated = trial.model.scope.comparisons(*printed)

    def test(at: Evaluator) -> bool:
        if all_hold(trial.model.assumptions, at) and not all_hold(restated, at):
            raise Untrue("the file's assumptions hold, and these do not")
        return True

    if printed:
        trial.judge("assumptions", f"It assumes {printed}.", test, trial.inside)


def judge_proof(trial: Trial, line: int, claim: list[Comparison], provided: list[str]) -> None:
    provisos = trial.model.scope.comparisons(*provided)
    differences = [difference for each in claim for difference in each.differences]

    def test(at: Evaluator) -> bool:
        if not all_hold(provisos, at) or not (found := values(differences, at)):
            return False
        if not all_hold(claim, at):
            raise Untrue(f"the left side minus the right is {spelt(found)}")
        return True

    trial.judge("proved", f"Line {line} is proved, provided {provided}.", test, trial.inside)


def judge_solution(trial: Trial, printed: dict[str, str], nonzero: list[str]) -> None:
    scope, system = trial.model.scope, trial.model.system
    provisos = scope.comparisons(*(f"{each} != 0" for each in nonzero))
    solution = [scope.read(printed[name])[0][0] for name in system.unknowns]

    def test(at: Evaluator) -> bool:
        if not all_hold(provisos, at) or not (found := values(solution, at)):
            return False
        try:
            expected = list(system.solve_at(at.point).values())
        except NoSolution:
            raise Untrue("there is no solution") from None
        except ManySolutions:
            raise Untrue("there are many solutions") from None
        except NoValue:
            return False
        if any((a - b).sign() for a, b in zip(expected, found)):
            raise Untrue(f"the solution is {spelt(expected)}")
        return True

    said = f"The solution is {printed}, where {nonzero} are not zero."
    trial.judge("solution with a var" if system.vars else "solution", said, test, trial.inside)
