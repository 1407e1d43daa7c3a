"""What the Fed believed, set and forecast each month, given one value of Ψ."""

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.beliefs import extended, linear
from firstprint.beliefs.variants import Variant

BELIEFS = ["π", "π(−1)", "u(−1)", "π(−2)", "u(−2)", "constant"]
REPORTS = ["unemployment", "second report", "third report", "fourth report", "final report"]


def observed(variant: Variant) -> pd.DataFrame:
    data = variant.data
    if isinstance(data, linear.LinearData):
        table = pd.DataFrame({"unemployment": data.unemployment[2:]}, variant.months)
    else:
        table = pd.DataFrame(data.reports, variant.months, REPORTS)
    return table.assign(inflation=data.inflation[2:])


def largest_root(first: Floats, second: Floats) -> Floats:
    """Modulus, for an AR(2) with these coefficients."""
    reach = np.sqrt(first**2 / 4 + second + 0j)
    return np.maximum(np.abs(first / 2 + reach), np.abs(first / 2 - reach))


def belief_path(variant: Variant, zeta: float, v: Floats, p: Floats) -> pd.DataFrame:
    """The beliefs held before each month's data, and the forecast of each column of `observed`.

    Months after the filter diverges are missing.
    """
    data = variant.data
    if isinstance(data, linear.LinearData):
        out = linear.filter_beliefs(data, v, p)
        beliefs, lags = out[:6].T, out[6:8].T
        phi = np.column_stack(
            [
                out[8],
                data.inflation[1:-1],
                lags[:, 0],
                data.inflation[:-2],
                lags[:, 1],
                np.ones(len(lags)),
            ]
        )
        forecasts = {"inflation": out[8], "unemployment": (beliefs * phi).sum(axis=1)}
    else:
        path = np.full((len(data.reports), extended.PATH_COLUMNS), np.nan)
        extended.run_filter(data, zeta, v, p, path, np.empty((0, 0, 0)))
        beliefs = path[:, :6]
        forecasts = dict(
            zip(["inflation", *REPORTS], path[:, extended.FORECASTS : extended.LAGS].T, strict=True)
        )
    derived = {
        "trade-off": beliefs[:, [0, 1, 3]].sum(axis=1),
        "largest root": largest_root(beliefs[:, 2], beliefs[:, 4]),
    }
    return pd.DataFrame(
        dict(zip(BELIEFS, beliefs.T, strict=True)) | forecasts | derived, variant.months
    )


def bias_path(certain: Variant, path: pd.DataFrame, v: Floats, error_to_shock: float) -> pd.Series:
    """Figure 6: the root of the bias (2.5), in percent of the shock to the coefficient on u(-1).

    Beliefs and the shocks' relative sizes are those of the model without data uncertainty. The
    three unemployment rates have independent errors, each `error_to_shock` times that shock.
    """
    data = certain.data
    assert isinstance(data, linear.LinearData)
    pi, u = data.inflation, data.unemployment
    phi = np.column_stack(
        [path["inflation"], pi[1:-1], u[1:-1], pi[:-2], u[:-2], np.ones(len(path))]
    )
    from_shocks = np.einsum("ti,ij,tj->t", phi, v, phi) / v[2, 2]
    return (
        100 * error_to_shock * np.sqrt((1 + path["u(−1)"] ** 2 + path["u(−2)"] ** 2) / from_shocks)
    )


def rolling_roots(inflation: pd.Series, unemployment: pd.Series, horizon: int) -> pd.DataFrame:
    """Figure A.7: the unemployment equation of a rolling VAR(2), dated when its data are final."""
    table = pd.concat([inflation, unemployment], axis=1).dropna()
    pi, u = table.to_numpy().T
    regressors = np.column_stack([u[1:-1], u[:-2], pi[1:-1], pi[:-2], np.ones(len(u) - 2)])
    roots = {}
    for years in (2, 3, 4, 5):
        ends = range(12 * years, len(regressors) + 1)
        slopes = np.array(
            [
                np.linalg.lstsq(regressors[end - 12 * years : end], u[2:][end - 12 * years : end])[
                    0
                ]
                for end in ends
            ]
        )
        roots[f"{years} years"] = pd.Series(
            largest_root(slopes[:, 0], slopes[:, 1]), table.index[12 * years + 1 :] + horizon
        )
    return pd.DataFrame(roots)
