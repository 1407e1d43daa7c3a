"""How many chains the kernels run at once. It stands alone so that rules need not import Numba."""

LANES = 8
