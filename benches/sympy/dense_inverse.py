"""The inverse of a 4x4 matrix of 16 symbols, in lowest terms, by SymPy's polynomial matrices.

`Matrix.inv` takes far longer, so this is the fastest route that SymPy offers.
"""

import sympy as sp
from sympy.polys.matrices import DomainMatrix

dense = DomainMatrix.from_Matrix(sp.Matrix(4, 4, sp.symbols("m0:16")))
adjugate, determinant = dense.adj_det()
print(adjugate.to_Matrix() / dense.domain.to_sympy(determinant))
