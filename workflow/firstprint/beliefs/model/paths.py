"""What the Fed believed, set and forecast each month, given values of Ψ."""

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.beliefs import labels
from firstprint.beliefs.model import extended, linear
from firstprint.beliefs.model.factors import SIZE
from firstprint.beliefs.model.lanes import LANES, grouped, table
from firstprint.beliefs.model.posterior import Posterior
from firstprint.beliefs.model.variants import Variant
from firstprint.compiled import bare_kernel

BELIEFS = ["π", "π(−1)", "u(−1)", "π(−2)", "u(−2)", "constant"]
REPORTS = ["unemployment", "second report", "third report", "fourth report", "final report"]


def observed(variant: Variant) -> pd.DataFrame:
    data = variant.data
    if isinstance(data, linear.LinearData):
        frame = pd.DataFrame({"unemployment": data.unemployment[2:]}, variant.months)
    else:
        frame = pd.DataFrame(data.reports, variant.months, REPORTS)
    return frame.assign(inflation=data.inflation[2:])


def largest_root(first: Floats, second: Floats) -> Floats:
    """Modulus, for an AR(2) with these coefficients."""
    reach = np.sqrt(first**2 / 4 + second + 0j)
    return np.maximum(np.abs(first / 2 + reach), np.abs(first / 2 - reach))


@bare_kernel
def _record_linear(data: linear.LinearData, psi: Floats, work: Floats) -> None:
    linear.log_likelihood(data, table(psi), table(work))


@bare_kernel
def _record_extended(data: extended.ExtendedData, psi: Floats, work: Floats, stride: int) -> int:
    """Returns where the first record starts."""
    extended.run_filter(data, table(psi), table(work), stride)
    return extended.layout(data)[1]


def _linear_paths(data: linear.LinearData, psi: Floats, work: Floats) -> Floats:
    _record_linear(data, psi, work)
    tape = work.reshape(-1, linear.COLUMNS, LANES)
    pi, u, control = data.inflation[:, None], data.unemployment[:, None], tape[:, linear.CONTROL]
    phi = (control, pi[1:-1], u[1:-1], pi[:-2], u[:-2], np.ones(1))
    forecast = sum(tape[:, i] * regressor for i, regressor in enumerate(phi))
    return np.concatenate([tape[:, :6], np.stack([control, forecast], axis=1)], axis=1)


def _record_heads(data: extended.ExtendedData, psi: Floats, work: Floats) -> Floats:
    """Each month's record is written over all but the head of the last, and so stays in cache."""
    first = _record_extended(data, psi, work, extended.HEAD)
    return work[first : first + extended.HEAD * len(data.reports)].reshape(-1, extended.HEAD, LANES)


def _extended_paths(data: extended.ExtendedData, psi: Floats, work: Floats) -> Floats:
    records = _record_heads(data, psi, work)
    forecasts = records[:, extended.FORECASTS : extended.ERRORS]
    reports = data.signals.anchors[..., None] + data.signals.shares[..., None] * forecasts[:, 1:]
    return np.concatenate([records[:, :6], forecasts[:, :1], reports], axis=1)


def first_points(data: extended.ExtendedData, rows: Floats, months: int) -> Floats:
    """By row of Ψ and month, where the extended filter linearizes: the beliefs, u(-1) and u(-2)."""
    data = data._replace(reports=data.reports[:months])
    work = Posterior(data).work
    found = [
        _record_heads(data, psi, work)[:, : extended.FORECASTS].copy()
        for psi in grouped(rows, SIZE)
    ]
    return np.concatenate(found, axis=2).transpose(2, 0, 1)[: len(rows)]


def belief_paths(variant: Variant, rows: Floats) -> dict[str, Floats]:
    """By row of Ψ and month: the beliefs held before that month's data, and the forecast of each
    column of `observed`. Months after the filter breaks down are NaN.
    """
    data, work = variant.data, Posterior(variant.data).work
    groups = [
        _linear_paths(data, psi, work)
        if isinstance(data, linear.LinearData)
        else _extended_paths(data, psi, work)
        for psi in grouped(rows, SIZE)
    ]
    columns = np.concatenate(groups, axis=2)[..., : len(rows)].transpose(1, 2, 0)
    paths = dict(zip([*BELIEFS, "inflation", *REPORTS], columns, strict=False))
    return paths | {
        "trade-off": columns[[0, 1, 3]].sum(axis=0),
        labels.LARGEST_ROOT: largest_root(columns[2], columns[4]),
    }


def belief_frames(variant: Variant, rows: Floats) -> list[pd.DataFrame]:
    """The same, as a table for each row."""
    paths = belief_paths(variant, rows)
    stacked = np.stack(list(paths.values()), axis=-1)
    return [pd.DataFrame(path, variant.months, list(paths)) for path in stacked]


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
    frame = pd.concat([inflation, unemployment], axis=1).dropna()
    pi, u = frame.to_numpy().T
    regressors = np.column_stack([u[1:-1], u[:-2], pi[1:-1], pi[:-2], np.ones(len(u) - 2)])
    roots = {}
    for years in (2, 3, 4, 5):
        windows = (slice(end - 12 * years, end) for end in range(12 * years, len(regressors) + 1))
        slopes = np.array([np.linalg.lstsq(regressors[w], u[2:][w])[0] for w in windows])
        roots[f"{years} years"] = pd.Series(
            largest_root(slopes[:, 0], slopes[:, 1]), frame.index[12 * years + 1 :] + horizon
        )
    return pd.DataFrame(roots)
