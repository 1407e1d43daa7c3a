"""Ψ holds ζ1, then the Cholesky factors of V and P(1|0) by rows. Here it is a table of lanes."""

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.model.lanes import Table, local, repeated
from firstprint.compiled import view_kernel

SIZE, V_START, P_START = 43, 1, 22


@view_kernel
def packed(i: int, j: int) -> int:
    """The place of an element of a symmetric matrix in its lower triangle, stored by rows."""
    across, down = (i * (i + 1) >> 1) + j, (j * (j + 1) >> 1) + i
    return max(across, down)


@view_kernel
def square(psi: Table, start: int, product: Table) -> None:
    """The packed triangle of L·L′, for the factor L that begins at `start`."""
    for i in range(6):
        for j in range(i + 1):
            total = repeated(0.0)
            for k in range(j + 1):
                total += psi[start + packed(i, k)] * psi[start + packed(j, k)]
            product[packed(i, j)] = total


@view_kernel
def undo_square(psi: Table, start: int, by_product: Table, gradient: Table) -> None:
    """Derivatives in L from those in L·L′, which are symmetric and packed."""
    for i in range(6):
        for j in range(i + 1):
            total = repeated(0.0)
            for k in range(j, 6):
                total += by_product[packed(i, k)] * psi[start + packed(k, j)]
            gradient[start + packed(i, j)] = 2 * total


@view_kernel
def factorize(size: int, matrix: Table) -> None:
    """Replace a packed symmetric matrix by its Cholesky factor."""
    for i in range(size):
        for j in range(i + 1):
            entry = matrix[packed(i, j)]
            for k in range(j):
                entry -= matrix[packed(i, k)] * matrix[packed(j, k)]
            matrix[packed(i, j)] = np.sqrt(entry) if i == j else entry / matrix[packed(j, j)]


@view_kernel
def undo_factorize(size: int, factor: Table, gradient: Table) -> None:
    """Replace derivatives in the factor by those in the matrix, which are symmetric."""
    for i in range(size - 1, -1, -1):
        for j in range(i, -1, -1):
            entry = gradient[packed(i, j)] / factor[packed(j, j)]
            gradient[packed(i, j)] = 0.5 * entry
            if i == j:
                entry = 0.5 * entry
            else:
                gradient[packed(j, j)] -= entry * factor[packed(i, j)]
            for k in range(j):
                gradient[packed(i, k)] -= entry * factor[packed(j, k)]
                gradient[packed(j, k)] -= entry * factor[packed(i, k)]


@view_kernel
def rebase(basis: Floats, matrix: Table, product: Table) -> None:
    """product = basis·matrix·basis′. With the transposed basis, it carries derivatives back."""
    for i in range(6):
        row = local(6, 1)
        for k in range(6):
            for j in range(6):
                row[j] += basis[i, k] * matrix[packed(k, j)]
        for j in range(i + 1):
            total = repeated(0.0)
            for k in range(6):
                total += row[k] * basis[j, k]
            product[packed(i, j)] = total
