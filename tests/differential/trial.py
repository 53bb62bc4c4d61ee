"""One file on trial: how frusta is asked about it, and what has been found."""

import re
import subprocess
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from random import Random
from typing import NamedTuple

import points
from arithmetic import Unsure
from model import Model
from scalars import Evaluator

LONGEST_RUN_IN_SECONDS = 120


class Answer(NamedTuple):
    code: int
    out: str
    err: str


# It takes a command with its arguments, and the file's text.
Frusta = Callable[[list[str], str], Answer]


def binary(path: str) -> Frusta:
    def run(arguments: list[str], text: str) -> Answer:
        command = [path, arguments[0], "-", *arguments[1:]]
        try:
            done = subprocess.run(
                command, input=text, capture_output=True, text=True, timeout=LONGEST_RUN_IN_SECONDS
            )
        except subprocess.TimeoutExpired:
            return Answer(-1, "", "it did not finish")
        return Answer(done.returncode, done.stdout, done.stderr)

    return run


class Untrue(Exception):
    """Says how a statement fails."""


class Fault(NamedTuple):
    kind: str
    text: str


class Trial:
    def __init__(self, frusta: Frusta, text: str) -> None:
        self.frusta, self.text = frusta, text
        self.model = Model(text)
        # A file is judged at the same points when it is run alone.
        self.inside, self.outside = points.choose(self.model, Random(text))
        self.judged: Counter[str] = Counter()
        self.faults: list[Fault] = []

    def ask(self, arguments: list[str], without: Iterable[int]) -> Answer | None:
        """Runs frusta with some lines left blank. There is no answer if it crashes."""
        blank = set(without)
        lines = ["" if n in blank else line for n, line in enumerate(self.text.split("\n"), 1)]
        answer = self.frusta(arguments, "\n".join(lines))
        if answer.code in (0, 1, 2) and not re.search("panicked|internal error", answer.err):
            return answer
        self.fail("crash", f"`{' '.join(arguments)}` exits {answer.code}\n{answer.err}")
        return None

    def fail(self, kind: str, text: str) -> None:
        self.faults.append(Fault(kind, text))

    def judge(
        self, kind: str, said: str, test: Callable[[Evaluator], bool], places: Iterable[Evaluator]
    ) -> None:
        """Tests a statement at each point. `test` says whether the statement is about that one."""
        applies = False
        for at in places:
            try:
                with suppress(Unsure):
                    applies |= test(at)
            except Untrue as how:
                where = ", ".join(f"{name} = {value}" for name, value in at.point.items())
                self.fail(kind, f"{said.strip()}\nAt {where}: {how}")
                applies = True
                break
        self.judged[kind if applies else f"({kind}, with no point to try)"] += 1
