"""Parses the language's expressions, both the test's own and those that frusta prints."""

import re
from collections.abc import Callable
from typing import NamedTuple

TOKEN = re.compile(r"\d+\.?\d*(?:e[-+]?\d+)?|\w+|->|[<>!]=|\S")
RELATIONS = ("<", "<=", "=", "!=", ">=", ">")


class Syntax(NamedTuple):
    """An operator or a function with its operands. A number or a name has none."""

    head: str
    parts: tuple["Syntax", ...] = ()


class Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = ["end of text", *reversed(TOKEN.findall(text))]

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in wanted else None

    def expect(self, wanted: str) -> None:
        if not self.take(wanted):
            raise SyntaxError(f"expected {wanted} before {self.tokens[-1]} in `{self.text}`")

    def several(self, item: Callable[[], Syntax], separator: str = ",") -> tuple[Syntax, ...]:
        items = [item()]
        while self.take(separator):
            items.append(item())
        return tuple(items)

    def leftward(self, operand: Callable[[], Syntax], *operators: str) -> Syntax:
        left = operand()
        while operator := self.take(*operators):
            left = Syntax(operator, (left, operand()))
        return left

    def comparisons(self) -> list[Syntax]:
        """Each link of each chain in a list. `M maps p to q` is `image(M, p) = q`."""
        links, left = [], self.sum()
        if self.take("maps"):
            image = Syntax("image", (left, self.sum()))
            self.expect("to")
            return [Syntax("=", (image, self.sum()))]
        while relation := self.take(*RELATIONS):
            links.append(Syntax(relation, (left, left := self.sum())))
        return links + (self.comparisons() if self.take(",") else [])

    def argument(self) -> Syntax:
        return self.leftward(self.sum, "=", "->")

    def sum(self) -> Syntax:
        return self.leftward(lambda: self.leftward(self.power, "*", "/"), "+", "-")

    def power(self) -> Syntax:
        if self.take("-"):
            return Syntax("*", (Syntax("-1"), self.power()))
        base = self.operand()
        if self.take("["):
            base = Syntax("index", (base, *self.several(self.sum)))
            self.expect("]")
        return Syntax("^", (base, self.power())) if self.take("^") else base

    def operand(self) -> Syntax:
        if self.take("["):
            rows = self.several(lambda: Syntax("beside", self.several(self.sum)), ";")
            self.expect("]")
            return Syntax("above", rows)
        head = "above" if self.tokens[-1] == "(" else self.tokens.pop()
        if not self.take("("):
            return Syntax(head)
        parts = self.several(self.argument)
        self.expect(")")
        return Syntax(head, parts)


def expression(text: str) -> Syntax:
    parser = Parser(text)
    parsed = parser.sum()
    parser.expect("end of text")
    return parsed


def comparisons(text: str) -> list[Syntax]:
    parser = Parser(text)
    parsed = parser.comparisons()
    parser.expect("end of text")
    return parsed
