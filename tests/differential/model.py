"""Reads a file that has one statement to a line, and its assumptions before the rest."""

import re
from typing import NamedTuple

from matrices import Matrix, entries, mapped
from meaning import Comparison, Scope
from scalars import Scalar, replaced, symbol
from solving import System


class Export(NamedTuple):
    name: str
    arguments: list[str]
    value: Matrix
    where: list[Comparison]


class Model:
    def __init__(self, text: str) -> None:
        self.scope = Scope()
        self.symbols: dict[str, Matrix] = {}
        self.roles: dict[str, list[str]] = {"param": [], "var": [], "unknown": []}
        self.assumptions: list[Comparison] = []
        self.conditions: list[Scalar] = []
        self.system: System | None = None
        # These are by line number.
        self.checks: dict[int, list[Comparison]] = {}
        self.exports: dict[int, Export] = {}
        self.operations: dict[int, list[tuple[str, Matrix]]] = {}
        for number, line in enumerate(text.splitlines(), 1):
            self.scope.operations = self.operations[number] = []
            keyword, _, rest = line.partition(" ")
            self.read(number, keyword, re.sub(r"^\w+: | as \w+", "", rest))
        self.scope.operations = []

    def read(self, line: int, keyword: str, rest: str) -> None:
        match keyword:
            case "param" | "var" | "unknown":
                for name, rows, columns in re.findall(r"(\w+)(?:\[(\d)(?:, (\d))?\])?", rest):
                    self.declare(keyword, name, int(rows or 1), int(columns or 1))
            case "assume":
                self.assumptions += self.scope.comparisons(rest)
            case "let":
                name, value = rest.split(" = ", 1)
                self.scope.names[name] = self.scope.read(value)
            case "require":
                self.conditions += self.scope.comparisons(rest)[0].differences
            case "solve":
                self.solve()
            case "check":
                self.checks[line] = self.scope.comparisons(rest)
            case "export":
                parts = re.fullmatch(r"(\w+)\((.*?)\) = (.*?)(?: where (.*))?", rest)
                name, arguments, value, where = parts.groups()
                self.exports[line] = Export(
                    name,
                    re.findall(r"\w+", arguments),
                    self.scope.read(value),
                    self.scope.comparisons(where) if where else [],
                )
            case _ if keyword:
                raise SyntaxError(f"the judge does not know `{keyword}`")

    def declare(self, role: str, name: str, rows: int, columns: int) -> None:
        form = "{}[{}, {}]" if columns > 1 else "{}[{}]" if rows > 1 else "{}"
        value = [[symbol(form.format(name, i, j)) for j in range(columns)] for i in range(rows)]
        self.scope.names[name] = value
        self.roles[role] += [entry.leaf for entry in entries(value)]
        if role != "unknown":
            self.symbols[name] = value

    def solve(self) -> None:
        used = frozenset().union(*(each.symbols for each in self.conditions))
        vars = [name for name in self.roles["var"] if name in used]
        unknowns = self.roles["unknown"]
        self.system = System(unknowns, self.roles["param"], vars, self.conditions, self.assumptions)
        solution = {name: self.system.unknown(name) for name in unknowns}
        for name, value in self.scope.names.items():
            self.scope.names[name] = mapped(lambda entry: replaced(entry, solution), value)
