"""What the extended filter's first months pass on: the beliefs and their covariance C.

C is handed over as W = (C + κI)⁻¹, in which the rest of the likelihood is far nearer to quadratic.
This only guides the sampler's proposals. Matrices are packed, and `by_x` is a derivative in x.
"""

import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.factors import packed
from firstprint.compiled import bare_kernel, view_kernel
from firstprint.econometrics.sampling.dynamics import tie
from firstprint.econometrics.sampling.lanes import Lanes, Table, local, part, repeated

OPENING, HANDOVER = 18, 27  # months, and numbers
_KAPPA = 0.01  # about the doubt that is left by then


@bare_kernel
def tie_opening(beliefs: Table, cov: Table, tether: Table) -> Lanes:
    """The tether's log density. `beliefs` and `cov` are replaced by its derivatives in them."""
    w, pulls, half = local(6, 6), part(tether, HANDOVER, 1), local(6, 6)
    for i in range(36):
        w[i] = cov[packed(i // 6, i % 6)] + (_KAPPA if i % 7 == 0 else 0.0)
    for k in range(6):  # Gauss-Jordan inversion in place
        pivot, w[k, k] = 1 / w[k, k], 1.0
        for j in range(6):
            w[k, j] *= pivot
        for i in range(6):
            if i != k:
                factor, w[i, k] = w[i, k], 0.0
                for j in range(6):
                    w[i, j] -= factor * w[k, j]
    for i in range(6):
        tether[i] = beliefs[i]
        for j in range(i + 1):
            tether[6 + packed(i, j)] = w[i, j]
    total = tie(tether, HANDOVER)
    for i in range(6):
        beliefs[i] = pulls[i]
        for k in range(6):
            by_w = pulls[6 + packed(i, k)] * (1.0 if i == k else 0.5)
            for j in range(6):
                half[i, j] += by_w * w[k, j]
    for i in range(6):
        for j in range(i + 1):
            entry = repeated(0.0)
            for k in range(6):
                entry -= w[i, k] * half[k, j]
            cov[packed(i, j)] = entry
    return total


@view_kernel
def note_pulls(by_a: Table, by_cov: Table, tether: Table) -> None:
    """Keep the derivatives of the later months' likelihood."""
    for i in range(HANDOVER):
        tether[HANDOVER + i] = by_a[i] if i < 6 else by_cov[i - 6]


def pulls_on_handover(handed: Floats, noted: Floats) -> Floats:
    """Turn rows of derivatives in the beliefs and C into derivatives in the beliefs and W."""
    rows, columns = np.tril_indices(6)
    both = np.empty((2, len(handed), 6, 6))
    both[..., rows, columns] = both[..., columns, rows] = handed[:, 6:], noted[:, 6:]
    shifted = np.linalg.inv(both[0])
    by_w = -(shifted @ both[1] @ shifted)[:, rows, columns] * np.where(rows == columns, 1, 2)
    return np.hstack([noted[:, :6], by_w])
