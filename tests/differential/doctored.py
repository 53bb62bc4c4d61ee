"""Shows that the judge can fail, by giving it answers that are untrue of their file."""

from typing import NamedTuple

from judge import judge
from trial import Answer, Frusta


class Lie(NamedTuple):
    kind: str
    # The file, after its declarations.
    text: str
    # frusta is given the file with this change.
    old: str
    new: str
    # Only the runs with this argument are doctored.
    argument: str = "derive"


SOLVE = "unknown A\nrequire {}\nsolve A".format
LIES = [
    Lie("proved", "check (7*a - 3*b - 1)^2 > 0", "> 0", ">= 0"),
    Lie("proved", "check a*b/b + 1e-30 = a", " + 1e-30", ""),
    Lie("proved", "check diff(a*abs(a), a) > 0", "diff(a*abs(a), a)", "1"),
    Lie("false", "check a^2/a != 0", "a^2/a", "a"),
    Lie("false", "assume a > 0\ncheck a > 0", "assume a > 0", "assume a < 0"),
    Lie("false", "check a^2 < -1", "a^2 < -1", "a^2 < -2"),
    Lie("no values", "assume 0 <= a <= 0", "a <= 0", "a < 0"),
    Lie("division by zero", "let c = 1/(abs(a) - a)", "abs(a)", "a"),
    Lie("singular", "let M = inverse([a, b; b, a])", "b, a]", "a, b]"),
    Lie("no finite limit", "var t\nlet c = limit(t/(t + a), t -> inf)", "t/(", "t^2/("),
    Lie("no solution", SOLVE("A = a\nrequire A = a + b"), "a + b", "a + 1"),
    Lie("solution", SOLVE("2*A = a"), "2*A", "3*A"),
    Lie("solution", SOLVE("a*A = a"), "a*A = a", "A = 1"),
    Lie("solution with a var", "var x\n" + SOLVE("A*x = abs(a)*x"), "abs(a)", "a"),
    Lie("preconditions", "export f(a, b) = a + b", "a + b", "a + b where a != 0"),
    Lie("rows", "export f(a, b) = a*b/b", "a*b/b", "a"),
    Lie("code", "export f(a, b) = a + b", "a + b", "a + 1.000000000001*b", "python"),
    Lie("eval", "export f(a, b) = sign(a)^2", "sign(a)^2", "1", "eval"),
]


def unnoticed(frusta: Frusta) -> list[str]:
    """Each lie that the judge lets pass."""
    missed = []
    for lie in LIES:

        def liar(arguments: list[str], text: str) -> Answer:
            is_doctored = lie.argument in arguments
            return frusta(arguments, text.replace(lie.old, lie.new) if is_doctored else text)

        faults = judge(liar, f"param a, b\n{lie.text}\n").faults
        if lie.kind not in [fault.kind for fault in faults]:
            missed.append(str(lie))
    for crash in [Answer(134, "", ""), Answer(2, "", "thread 'main' panicked")]:
        if "crash" not in [fault.kind for fault in judge(lambda *_: crash, "param a\n").faults]:
            missed.append(str(crash))
    return missed
