import numpy as np
import pytest
from numba import njit

from firstprint.beliefs.model.factors import P_START, SIZE, V_START
from firstprint.beliefs.model.lanes import LANES, aligned, table
from firstprint.beliefs.sampling.dynamics import _times, _transpose_times
from firstprint.beliefs.sampling.reparameterization import rotated

RNG = np.random.default_rng


@njit
def both_products(root, x, product, transposed):
    _times(len(x), table(root), table(x), table(product))
    _transpose_times(len(x), table(root), table(x), table(transposed))


def test_products_with_a_packed_triangle_equal_dense_ones():
    for size in (*range(1, 10), 85):
        dense, x = np.tril(RNG(size).normal(size=(LANES, size, size))), RNG(0).random((size, LANES))
        found = np.full((2, size, LANES), np.nan)
        both_products(dense[:, *np.tril_indices(size)].T.copy(), x, *found)
        wanted = [np.einsum(f"l{order},jl->il", dense, x) for order in ("ij", "ji")]
        np.testing.assert_allclose(found, wanted, atol=1e-12)


@pytest.mark.parametrize("start", [V_START, P_START])
def test_a_rotated_factor_equals_lapacks_even_with_a_tiny_pivot(start):
    rows, basis = RNG(0).normal(size=(20, SIZE)), np.linalg.qr(RNG(1).normal(size=(6, 6)))[0]
    rows[10:, start + 20] *= 1e-9
    own, factors = slice(start, start + 21), np.zeros((20, 6, 6))
    factors[:, *np.tril_indices(6)] = rows[:, own]
    lower, wanted = np.linalg.qr((basis @ factors).mT, mode="r").mT, rows.copy()
    lower *= np.sign(lower.diagonal(axis1=1, axis2=2))[:, None]
    wanted[:, own] = lower[:, *np.tril_indices(6)]
    np.testing.assert_allclose(rotated(rows, basis, start), wanted, atol=1e-12)


def test_an_array_is_moved_to_a_cache_line_from_any_place():
    numbers = np.arange(5.0 * LANES)
    for skip in range(LANES):
        groups = numbers[skip : skip + 4 * LANES].reshape(2, 2, LANES)
        moved = aligned(groups)
        assert moved.ctypes.data % 64 == 0 and np.array_equal(moved, groups)
