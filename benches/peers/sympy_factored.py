"""The solve, the product and the LaTeX of opengl_factored, in SymPy."""

import time

import sympy as sp

start = time.perf_counter()
l, r, b, t, n, f, A, B = sp.symbols("l r b t n f A B")
squeeze = sp.Matrix([[n, 0, 0, 0], [0, n, 0, 0], [0, 0, A, B], [0, 0, -1, 0]])


def depth_of(z: sp.Expr) -> sp.Expr:
    clip = squeeze * sp.Matrix([0, 0, z, 1])
    return clip[2] / clip[3]


solution = sp.solve([depth_of(-n) + n, depth_of(-f) + f], [A, B])
shift = sp.eye(4)
shift[:3, 3] = sp.Matrix([-(r + l) / 2, -(t + b) / 2, (f + n) / 2])
box = sp.diag(2 / (r - l), 2 / (t - b), -2 / (f - n), 1) * shift
print(sp.latex(solution), sp.latex((box * squeeze.subs(solution)).applyfunc(sp.factor)))
print(time.perf_counter() - start)
