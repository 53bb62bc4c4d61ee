"""The adjugate and determinant of a 5x5 matrix of 25 symbols, neither reduced nor printed.

`Matrix.inv` takes far longer, so this is the fastest route that SymPy offers.
"""

import time

import sympy as sp
from sympy.polys.matrices import DomainMatrix

dense = DomainMatrix.from_Matrix(sp.Matrix(5, 5, sp.symbols("m0:25")))
start = time.perf_counter()
adjugate, determinant = dense.adj_det()
print(time.perf_counter() - start)
assert len(determinant.terms()) == 120
