"""The bias from ignoring the agent's doubt about data (Pruitt 2008, section 2)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firstprint.beliefs import labels


@dataclass(frozen=True)
class Example:
    """y = (b + ε_b)(x + ε_x) + (c + ε_c)(z + ε_z) + (d + ε_d) + ε_y, with shocks scaled as in
    (2.5).

    The defaults are arbitrary, with shocks small enough that their products, which the paper
    drops, do not matter.
    """

    b: float = 0.8
    c: float = -0.5
    x: float = 2.0
    z: float = 3.0
    sigma_b: float = 0.01
    sigma_x: float = 0.03
    k: float = 0.7  # σ_c/σ_b
    m: float = 1.5  # σ_d/σ_b
    n: float = 1.2  # σ_z/σ_x
    p: float = 0.9  # σ_y/σ_x
    rho_bc: float = 0.3
    rho_bd: float = -0.4
    rho_cd: float = 0.2
    rho_xz: float = 0.5
    rho_xy: float = 0.2
    rho_zy: float = -0.3


# The shocks that each equation lacks.
_ABSENT = {"2.1": "kmnp", "2.2": "knp", "2.3": "kmn", "2.4": "mp", "2.5": ""}


def bias_formulas(e: Example) -> dict[str, float]:
    """The bias in the estimate of σ_b².

    The paper's k in (2.2) is m here, and its m in (2.4) is n.
    """
    s2, sigma_y = e.sigma_x**2, e.p * e.sigma_x
    two_errors = e.b**2 + (e.c * e.n) ** 2 + 2 * e.b * e.c * e.n * e.rho_xz
    two_shocks = e.x**2 + (e.k * e.z) ** 2 + 2 * e.k * e.x * e.z * e.rho_bc
    return {
        "2.1": e.b**2 * s2 / e.x**2,
        "2.2": e.b**2 * s2 / (e.x**2 + e.m**2 + 2 * e.x * e.m * e.rho_bd),
        "2.3": (e.b**2 * s2 + sigma_y**2 + 2 * e.b * e.rho_xy * e.sigma_x * sigma_y) / e.x**2,
        "2.4": s2 * two_errors / two_shocks,
        "2.5": s2
        * (two_errors + e.p**2 + 2 * e.b * e.p * e.rho_xy + 2 * e.c * e.n * e.p * e.rho_zy)
        / (two_shocks + e.m**2 + 2 * e.m * e.x * e.rho_bd + 2 * e.k * e.m * e.z * e.rho_cd),
    }


def simulated_biases(e: Example, draws: int, rng: np.random.Generator) -> pd.DataFrame:
    """Each formula, and a researcher who blames a simulated forecast error on parameters alone."""

    def correlated(first: float, second: float, third: float) -> np.ndarray:
        matrix = [[1, first, second], [first, 1, third], [second, third, 1]]
        return rng.multivariate_normal(np.zeros(3), matrix, draws, method="cholesky")

    rows = {}
    for equation, formula in bias_formulas(e).items():
        k, m, n, p = (0.0 if name in _ABSENT[equation] else getattr(e, name) for name in "kmnp")
        on_b, on_c, on_d = (correlated(e.rho_bc, e.rho_bd, e.rho_cd) * e.sigma_b * [1, k, m]).T
        on_x, on_z, on_y = (correlated(e.rho_xz, e.rho_xy, e.rho_zy) * e.sigma_x * [1, n, p]).T
        error = (
            (e.b + on_b) * (e.x + on_x)
            + (e.c + on_c) * (e.z + on_z)
            + on_d
            + on_y
            - e.b * e.x
            - e.c * e.z
        )
        from_parameters = (on_b * e.x + on_c * e.z + on_d) ** 2
        ratio = np.mean(error**2) / from_parameters.mean()
        spread = np.std(error**2 - ratio * from_parameters) / from_parameters.mean()
        rows[f"equation {equation}"] = (formula / e.sigma_b**2, ratio - 1, spread / np.sqrt(draws))
    table = pd.DataFrame.from_dict(
        rows, orient="index", columns=["formula", "simulated", labels.MONTE_CARLO_ERROR]
    )
    return table.rename_axis("bias, as a multiple of σ_b²")
