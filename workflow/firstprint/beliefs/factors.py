"""Ψ holds ζ1, then the Cholesky factors of V and P(1|0) by rows. Here it is a table of lanes."""

from firstprint.compiled import view_kernel
from firstprint.econometrics.sampling.lanes import Table, repeated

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
def undo_square(psi: Table, start: int, by_product: Table, slopes: Table) -> None:
    """Derivatives in L from those in L·L′, which are symmetric and packed."""
    for i in range(6):
        for j in range(i + 1):
            total = repeated(0.0)
            for k in range(j, 6):
                total += by_product[packed(i, k)] * psi[start + packed(k, j)]
            slopes[start + packed(i, j)] = 2 * total
