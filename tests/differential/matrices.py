"""The operations on columns and matrices, spelt out as scalars. A scalar is a 1x1 matrix."""

import operator
from collections.abc import Callable
from functools import reduce

from scalars import Scalar, constant

Matrix = list[list[Scalar]]


def entries(matrix: Matrix) -> list[Scalar]:
    return [entry for row in matrix for entry in row]


def is_scalar(matrix: Matrix) -> bool:
    return len(entries(matrix)) == 1


def mapped(function: Callable[[Scalar], Scalar], matrix: Matrix) -> Matrix:
    return [[function(entry) for entry in row] for row in matrix]


def entrywise(function: Callable[[Scalar, Scalar], Scalar], a: Matrix, b: Matrix) -> Matrix:
    if is_scalar(b):
        return mapped(lambda entry: function(entry, b[0][0]), a)
    if is_scalar(a):
        return mapped(lambda entry: function(a[0][0], entry), b)
    return [list(map(function, *rows)) for rows in zip(a, b, strict=True)]


def transpose(matrix: Matrix) -> Matrix:
    return [list(column) for column in zip(*matrix)]


def above(*blocks: Matrix) -> Matrix:
    return [row for block in blocks for row in block]


def beside(*blocks: Matrix) -> Matrix:
    return transpose(above(*map(transpose, blocks)))


def identity(size: int) -> Matrix:
    return [[constant(int(row == column)) for column in range(size)] for row in range(size)]


def inner(a: list[Scalar], b: list[Scalar]) -> Scalar:
    return reduce(operator.add, (x * y for x, y in zip(a, b, strict=True)))


def times(a: Matrix, b: Matrix) -> Matrix:
    if is_scalar(a) or is_scalar(b):
        return entrywise(operator.mul, a, b)
    return [[inner(row, column) for column in transpose(b)] for row in a]


def over(a: Matrix, b: Matrix) -> Matrix:
    return entrywise(operator.truediv, a, b)


def power(base: Matrix, exponent: int) -> Matrix:
    if exponent < 0:
        return inverse(power(base, -exponent))
    if exponent == 0:
        # The base must still have a value.
        return entrywise(lambda entry, one: entry - entry + one, base, identity(len(base)))
    return reduce(times, [base] * exponent)


def cofactor(matrix: Matrix, row: int, column: int) -> Scalar:
    minor = [each[:column] + each[column + 1 :] for each in matrix[:row] + matrix[row + 1 :]]
    return constant((-1) ** (row + column)) * det(minor)


def det(matrix: Matrix) -> Scalar:
    if not matrix:
        return constant(1)
    return inner(matrix[0], [cofactor(matrix, 0, column) for column in range(len(matrix))])


def inverse(matrix: Matrix) -> Matrix:
    places = range(len(matrix))
    adjugate = [[cofactor(matrix, column, row) for column in places] for row in places]
    return over(adjugate, [[det(matrix)]])


def cross(left: Matrix, right: Matrix) -> Matrix:
    a, b = entries(left), entries(right)
    return [[a[i] * b[j] - a[j] * b[i]] for i, j in ((1, 2), (2, 0), (0, 1))]


def length(column: Matrix) -> Matrix:
    return [[Scalar("sqrt", inner(entries(column), entries(column)))]]


def image(matrix: Matrix, point: Matrix) -> Matrix:
    *clip, last = times(matrix, above(point, [[constant(1)]]))
    return over(clip, [last])


OPERATIONS: dict[str, Callable[..., Matrix]] = {
    "+": lambda a, b: entrywise(operator.add, a, b),
    "-": lambda a, b: entrywise(operator.sub, a, b),
    "*": times,
    "/": over,
    "above": above,
    "beside": beside,
    "transpose": transpose,
    "inverse": inverse,
    "det": lambda matrix: [[det(matrix)]],
    "dot": lambda a, b: [[inner(entries(a), entries(b))]],
    "cross": cross,
    "length": length,
    "normalize": lambda column: over(column, length(column)),
    "image": image,
    "simplify": lambda value: value,
}
