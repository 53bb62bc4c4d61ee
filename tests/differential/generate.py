"""Makes random files from templates.

In a template, `$s` is a scalar, `$v` a column, `$m` a square matrix, `$r` a scalar without
functions, `$p` a scalar symbol, `$n` a number and `$i` an index. Equal placeholders get equal text,
and a digit, as in `$s2`, makes another one. `$I` is the identity. The var `t` is only for limits,
and `h` for difference quotients.
"""

import re
from random import Random

from functions import FUNCTIONS


def templates(text: str) -> list[str]:
    return [each.strip() for each in re.split(r"[|\n]", text) if each.strip()]


NUMBERS = templates("0 | 1 | 1 | 1 | 2 | 2 | 3 | -1 | -2 | 1/2 | 1/3 | 0.1")
RATIONAL = templates("$r + $r2 | $r - $r2 | $r*$r2 | $r/$r2 | $r^2 | $p - $n")
SCALARS = templates("""
    $s + $s2 | $s - $s2 | $s*$s2 | $s/$s2 | $s^2 | $s^3 | $s^-1 | -$s | $p - $n | $p - $p2
    $s*$s2/$s2 | $s/$s | $s + 0/$s2 | $s + 1/$s2 - 1/$s2 | 1/(1/$s + 1/$s2) | ($p^2 - 1)/($p - 1)
    sqrt($s)^2 | sqrt($s^2) | sqrt($s)*sqrt($s2) | $s/abs($s) | $s*abs($s) | 1/(1 + sqrt($s))
    tan($s)*cos($s) | sin($p + $p2) | cos($p + pi/2) | sin(2*$p)/sin($p) | abs($p - 1e9) + $p - 1e9
    (1/$s, $s2)[1] | simplify($s) | diff($s, $p) | diff($p*$s, $p) | diff($p*abs($p), $p)
    diff((abs($p), $p^3), $p)[1] | subst($s, $p = $s2) | subst($s + $p, $p = $n)
    subst($s, a = b, b = -a) | subst((subst($r, $p = $p + h) - $r)/h, h = 0)
    subst(($p^2 - $r^2)/($p - $r), $p = $r) | limit(($r*t + $s)/($r2*t + $n), t -> inf)
    $s^(1/2) | $s^$p | 2^($p/3) | exp(log($s)) | log($s*$s2) - log($s) | tan(atan($s))
    atan(tan($s)) | cos(2*atan2($s, $s2)) | sin(acos($s)) | trace(diag($s, $s2))
    limit(($r*t + 1)/($r^2*t + 2), t -> -inf) | limit(subst($r, $p = t), t -> inf)
""")
SCALARS_OF_COLUMNS = templates("""
    dot($v, $v2) | dot($v, $v) | length($v) | length($v)^2 | $v[$i] | det($m) | $m[$i, $i2]
    subst((dot($v + h*$v2, $v + h*$v2) - dot($v, $v))/h, h = 0)
    limit((dot(v + t*u, v + t*u) - t^2)/t, t -> inf) | subst($s*length(u), u = $v)
""")
COLUMNS = templates("""
    $v + $v2 | $v - $v2 | $s*$v | $v/$s | $m*$v | normalize($v) | $m[_, $i] | simplify($v)
    diff($v, $p) | transpose(diff(length(u)^2, u)) | transpose(diff($s, u)) | subst($v, u = $v2)
    image([$m, $v; transpose($v2), $s], $v3) | cross($v, $v2)
""")
MATRICES = templates("""
    $m*$m2 | $m + $m2 | $s*$m | transpose($m) | inverse($m) | $v*transpose($v2) | diff($v, u)
""")

ASSUMPTIONS = templates("""
    $p > 0 | $p >= 0 | $p < 0 | $p != 0 | $p != $n | 0 < a < b | 0 < $p < 1 | -1 <= $p <= 1
    0 < x < a | a <= b | a != b | a*b > 0 | 0 < $p < pi/2 | $p > $n | $r > $r2 | $s >= $s2
    sqrt($p) < 2 | a + b = 1 | a^2 + b^2 = 1 | a*b = 0 | $p^2 = 1 | $p = $n | $r < $r2, $r2 <= $r
""")
ASSUMPTIONS_ON_COLUMNS = templates("""
    dot(u, u) = 1 | dot(u, u) = 1, dot(v, v) = 1 | length(u) = 1 | dot(u, v) = 0 | u != v | u != 0
    dot(u, u) = 1, dot(v, v) = 1, dot(u, v) = 0 | dot(u, v) > 0 | u[$i] > 0 | cross(u, v) != 0
    transpose(R)*R = $I | transpose(R)*R = $I, det(R) = 1 | det(R) != 0
""")

TRUE = templates("""
    $s = $s | ($s + $s2)^2 = $s^2 + 2*$s*$s2 + $s2^2 | $s^2 >= 0 | $s^2 + $s2^2 >= 2*$s*$s2
    abs($s) >= $s | sqrt($s^2) = abs($s) | sin($s)^2 + cos($s)^2 = 1 | -1 <= sin($s) <= 1
    $s*$s2/$s2 = $s | $s^2/$s != 0 | 1/(1/$s + 1/$s2) != 0 | sqrt($s)^2 >= 0 | simplify($s) = $s
    diff($s*$s2, $p) = diff($s, $p)*$s2 + $s*diff($s2, $p) | tan(35*pi/180) < 0.71
""")
TRUE_BUT_AT_ZEROS = templates("""
    $s^2 > 0 | abs($s) > 0 | sign($s)^2 = 1 | $s != 0 | $s^2 + $s2^2 > 0 | sqrt($s) > 0
    diff($p*abs($p), $p) > 0 | diff((abs($p), $p^3), $p)[1] > 0 | cos($s) < 1 | $s != $s2
    $r*limit(($r*t + 1)/($r^2*t + 2), t -> inf) = 1 | limit($r*t/($r*t + 1), t -> inf) = 1
""")
LIKELY_FALSE = templates("""
    $s = $s2 | $s < $s2 | $s >= 0 | $s > 0 | sqrt($s^2) = $s | abs($s*$s2) = $s*$s2 | $p != pi
    $s + 1e-30 = $s | subst(abs($p), $p = $s) = $s | subst(sign($p), $p = $s) = 1 | $s <= $n
    [$s, 1; $s2, 1] maps ($r) to ($s3) | sqrt($s*$s2) = sqrt($s)*sqrt($s2) + $n
""")
CLAIMS_ON_COLUMNS = templates("""
    length(normalize($v)) = 1 | dot($v, $v2)^2 <= dot($v, $v)*dot($v2, $v2) | $m*inverse($m) = $I
    dot(cross($v, $v2), $v) = 0 | det($m*$m2) = det($m)*det($m2) | length($v) > 0 | $v != $v2
    $v != 0 | $v = $v2 | $v >= 0 | $m != $m2 | length(R*$v) = length($v) | R*transpose(R) = $I
    det(R) = 1 | det(R)^2 = 1 | inverse(R) = transpose(R) | R*cross(u, v) = cross(R*u, R*v)
    -1 <= dot(u, v) <= 1 | dot(u, v) < 1 | normalize(u) = u | u[$i]^2 <= 1 | u[$i] != v[$i]
    length(u - v) > 0 | length(cross(u, v)) = 1 | subst(dot(u, u), u = $v) = 1
""")

# A semicolon and two spaces part the conditions of one system in the unknowns `A` and `B`.
SYSTEMS = templates("""
    $s*A = $s2 | $r*A = $r*$s | $r*A + $r2*B = $s;  $r3*A + $r4*B = $n | A + B = $s;  A - B = $s2
    A = $s;  A = $s2 | A = $r;  $r2*A = $r3 | A + B = $s;  $r*A + $r*B = $s2 | A = $r;  A = $r + 1
    (A + $r)/(A - $r2) = $r3 | A/(A - $r) - $r/(A - $r) + A = $r2 + 1 | A*$r/$r = $s
    A/(A - $r) - $r/(A - $r) + A = $r + 1 | A = tan(pi/8);  A = sqrt(2) - 1
    $r*A + B = $s | A + B = $s;  $r*A + $r*B = $r*$s | A + $r*B = $s;  $r2*A + B = $s2
    [A, B; 1, 0] maps ($r) to ($s);  [A, B; 1, 0] maps ($r2) to ($n)
""")
SYSTEMS_WITH_A_VAR = templates("""
    A*x + B = $r*x + $s | A*x = abs($r*x) | A*x = $s*x + $r | A*(x - $r) + B*(x - $r2) = $s
    A/(x - $r) + B/(x - $r2) = 1/((x - $r)*(x - $r2)) | A*sin(x) + B*cos(x) = sin(x + $r)
    diff(A*x^2 + B*x, x) = $r*x + $s | A*abs(x) + B = $r*x | $r*A*x = $r2*x
""")
# Each is refused for some of its fillings.
DOUBTFUL = templates("""
    1/($s - $s) | 1/(abs($p) - $p) | 1/(abs($p - 1e9) + $p - 1e9) | 1/(a*b) | 1/(a + b - 1)
    det(inverse([$s, $s2; $n*$s, $n2*$s2])) | inverse([$s, $s; $s2, $s2])[0, 0]
    inverse([abs($p - 1e9) + $p - 1e9, 0; 0, 1])[1, 1] | sqrt(-$s^2) | sqrt(-1 - $p^2)
    limit($r*t + $s, t -> inf) | limit((t^2 + $r)/($r2*t + 1), t -> -inf) | subst(1/$p, $p = $n)
""")


def grouped(text: str) -> str:
    outline = text
    while (shorter := re.sub(r"\([^()]*\)", "", outline)) != outline:
        outline = shorter
    return text if re.fullmatch(r"[\w.]*", outline) else f"({text})"


class Generator:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.size = random.choice([0, 0, 0, 2, 3])
        self.scalars = random.choice([["a"], ["a", "b"], ["a", "b"], ["a", "x"], ["a", "b", "x"]])
        self.names: dict[str, list[str]] = {"s": [], "v": ["u", "u", "v"], "m": ["R"]}

    def fill(self, choices: list[str], depth: int) -> str:
        usable = [each for each in choices if self.size == 3 or "cross" not in each]
        filled: dict[str, str] = {}

        def part(found: re.Match[str]) -> str:
            if found[0] not in filled:
                text = self.make(found[1], self.random.randint(0, depth))
                filled[found[0]] = grouped(text)
            return filled[found[0]]

        return re.sub(r"\$(\w)\d?", part, self.random.choice(usable))

    def make(self, kind: str, depth: int) -> str:
        random = self.random
        match kind:
            case "n":
                return random.choice(NUMBERS)
            case "p":
                return random.choice(self.scalars)
            case "i":
                return str(random.randrange(self.size))
            case "I":
                return f"identity({self.size})"
            case "r" | "s" if depth == 0:
                names = self.scalars + self.names.get(kind, []) * 2
                return random.choice(names if random.random() < 0.8 else NUMBERS)
            case "r":
                return self.fill(RATIONAL, depth - 1)
            case "s" if self.size and random.random() < 0.5:
                return self.fill(SCALARS_OF_COLUMNS, depth - 1)
            case "s" if random.random() < 0.3:
                name = random.choice([each for each in FUNCTIONS if each != "pow"])
                arguments = [self.make("s", depth - 1) for _ in FUNCTIONS[name].slopes]
                return f"{name}({', '.join(arguments)})"
            case "s":
                return self.fill(SCALARS, depth - 1)
            case "v" if random.random() < 0.25:
                return f"({self.row(depth)})"
            case "m" if random.random() < 0.3:
                return f"[{'; '.join(self.row(0) for _ in range(self.size))}]"
            case _ if depth == 0:
                return random.choice(self.names[kind])
            case _:
                return self.fill(COLUMNS if kind == "v" else MATRICES, depth - 1)

    def row(self, depth: int) -> str:
        return ", ".join(self.make("s", self.random.randint(0, depth)) for _ in range(self.size))

    def shape(self) -> str:
        return self.random.choice("ssvvm" if self.size else "s")

    def solve(self) -> list[str]:
        scalars, self.scalars = self.scalars, [each for each in self.scalars if each != "x"]
        system = self.fill(SYSTEMS_WITH_A_VAR if "x" in scalars else SYSTEMS, 1)
        unknowns = [name for name in "AB" if name in system]
        self.names["s"] += unknowns
        conditions = [f"require {each}" for each in system.split(";  ")]
        return [f"unknown {', '.join(unknowns)}", *conditions, f"solve {', '.join(unknowns)}"]

    def file(self) -> str:
        random = self.random
        # Expressions in columns swell much sooner.
        depth = 1 if self.size else 2
        assumed = [self.fill(ASSUMPTIONS, 1) for _ in range(random.choice([0, 0, 1, 1, 2]))]
        if self.size and random.random() < 0.8:
            assumed.append(self.fill(ASSUMPTIONS_ON_COLUMNS, 0))

        lines = self.solve() if random.random() < 0.3 else []
        if random.random() < 0.4:
            kind = self.shape()
            lines.append(f"let K{random.choice(['', ' as kept'])} = {self.make(kind, depth)}")
            self.names[kind].append("K")
        if random.random() < 0.25:
            lines.append(f"let doubtful = {self.fill(DOUBTFUL, 1)}")
        claims = [TRUE, TRUE_BUT_AT_ZEROS, LIKELY_FALSE] + [CLAIMS_ON_COLUMNS] * 2 * self.size
        lines += [f"check {self.fill(random.choice(claims), depth)}" for _ in range(3)]
        value = self.make(self.shape(), random.randint(1, 2))
        if random.random() < 0.1:
            value += f" where {self.make('p', 0)} > {self.make('n', 0)}"

        lines = [f"assume {each}" for each in assumed] + lines
        used = set(re.findall(r"\w+", " ".join([*lines, value, "a"])))
        sizes = {"u": f"[{self.size}]", "v": f"[{self.size}]", "R": f"[{self.size}, {self.size}]"}
        params = [name for name in "abuvR" if name in used]
        declared = [f"param {name}{sizes.get(name, '')}" for name in params]
        declared += [f"var {name}" for name in "xth" if name in used]
        takes_x = "x" in used and re.search(r"\b[xK]\b", value)
        export = f"export f({', '.join(params + ['x'] * bool(takes_x))}) = {value}"
        return "\n".join([*declared, *lines, export, ""])
