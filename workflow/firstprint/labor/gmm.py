"""Exactly identified GMM and the tests built on it (Christiano and Eichenbaum 1990, section 3)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import chi2

from firstprint.arrays import Floats
from firstprint.econometrics.filters import hp_cycle
from firstprint.econometrics.hac import bartlett_weights, long_run_covariance
from firstprint.econometrics.samples import require_complete, within
from firstprint.errors import DataError, ParameterError
from firstprint.labor.model import BETA, ENDOWMENT, VARIABLES, Parameters
from firstprint.labor.spectral import FILTERS, population_moments

STRUCTURAL = ("delta", "theta", "gamma", "growth", "sigma_lambda", "g_bar", "rho", "sigma_mu")
_SECOND = ("σ_c/σ_y", "σ_dk/σ_y", "σ_g/σ_y", "σ_n", "σ_n/σ(y/n)", "corr(y/n, n)")
TESTED = ("corr(y/n, n)", "σ_n/σ(y/n)")
LAGS, SHORTEST = 6, 30
_SHORTEST_STRETCH = 12  # quarters that can be HP-filtered on their own


@dataclass(frozen=True, eq=False)
class Sample:
    """An observation is a quarter, `now`, with the next, `then`. `cycle` is of VARIABLES, now."""

    now: dict[str, Floats]
    then: dict[str, Floats]
    cycle: Floats

    @classmethod
    def of_stretches(cls, stretches: Sequence[Mapping[str, Floats]]) -> "Sample":
        now, then = (
            {
                name: np.concatenate([np.asarray(s[name])[part] for s in stretches])
                for name in stretches[0]
            }
            for part in (slice(-1), slice(1, None))
        )
        logs = [np.log(np.column_stack([s[name] for name in VARIABLES]))[:-1] for s in stretches]
        return cls(now, then, np.concatenate([hp_cycle(stretch) for stretch in logs]))

    @classmethod
    def of(cls, data: pd.DataFrame, leave_out: Sequence[str] | None = None) -> "Sample":
        """`productivity` defaults to output over hours.

        Stretches around `leave_out` are filtered apart.
        """
        needed = [name for name in (*VARIABLES, "capital") if name != "productivity"]
        if missing := [name for name in needed if name not in data]:
            raise DataError(f"The data lack the columns {', '.join(missing)}.")
        if not isinstance(data.index, pd.PeriodIndex) or data.index.has_duplicates:
            raise DataError("The data need a quarterly PeriodIndex, with each quarter once.")
        data = require_complete(data, SHORTEST)
        if "productivity" not in data:
            data = data.assign(productivity=data["output"] / data["hours"])
        dropped = within(data.index, leave_out)
        stretches = [part for _, part in data[~dropped].groupby(np.cumsum(dropped)[~dropped])]
        stretches = [part for part in stretches if len(part) >= _SHORTEST_STRETCH]
        if sum(map(len, stretches)) < SHORTEST:
            raise DataError(f"Leaving out {leave_out} leaves fewer than {SHORTEST} quarters.")
        return cls.of_stretches(stretches)

    def growth(self, name: str) -> Floats:
        return np.log(self.then[name] / self.now[name])


class _Conditions:
    """The moment conditions, and their exact solution. Ψ is a dictionary in a fixed order."""

    def __init__(
        self, sample: Sample, alpha: float, indivisible: bool, measurement_error: bool
    ) -> None:
        now, then, self.sample = sample.now, sample.then, sample
        services, next_services = (x["consumption"] + alpha * x["government"] for x in (now, then))
        self.depreciation = 1 + (now["investment"] - then["capital"]) / now["capital"]
        self.discount = services / next_services
        self.next_output_to_capital = then["output"] / then["capital"]
        self.leisure_value = (
            now["productivity"] / services * (1 if indivisible else ENDOWMENT - now["hours"])
        )
        self.changes = np.column_stack([sample.growth(name) for name in VARIABLES])
        self.noise = None
        if measurement_error:
            if "other_hours" not in now:
                raise DataError("Measurement error needs a second series of hours, other_hours.")
            # Equation 4.2; (4.3) misprints the sign of the product.
            self.noise = (
                sample.growth("hours") * (sample.growth("hours") - sample.growth("other_hours")) / 2
            )

    def _residuals(self, theta: Any) -> tuple[Floats, Floats, Floats]:
        """Technology's growth, and log ḡ now and then."""
        z, next_z = (
            (np.log(x["output"]) - theta * np.log(x["capital"])) / (1 - theta) - np.log(x["hours"])
            for x in (self.sample.now, self.sample.then)
        )
        return (
            next_z - z,
            np.log(self.sample.now["government"]) - z,
            np.log(self.sample.then["government"]) - next_z,
        )

    def _detrended(self, growth: Any) -> dict[str, list[Floats]]:
        """By filter, each of VARIABLES."""
        changes = zip(VARIABLES, self.changes.T, strict=True)
        differences = [change - growth * (name != "hours") for name, change in changes]
        return {"hp": list(self.sample.cycle.T), "diff": differences}

    def solution(self) -> dict[str, float]:
        delta = self.depreciation.mean()
        theta = (1 / BETA - (1 - delta) * self.discount.mean()) / (
            self.next_output_to_capital * self.discount
        ).mean()
        growth, noise = self.changes[:, 3].mean(), 0.0 if self.noise is None else self.noise.mean()
        technology, g, next_g = self._residuals(theta)
        rho = np.mean((g - g.mean()) * next_g) / (g.var() - noise)
        intercept = next_g.mean() - rho * g.mean()
        variances = {
            "sigma_v": noise if self.noise is not None else 1.0,
            "sigma_lambda": np.mean((technology - growth) ** 2) - 2 * noise,
            "sigma_mu": np.var(next_g - rho * g) - (1 + rho**2) * noise,
        }
        for name, variance in variances.items():
            if not variance > 0:
                raise ParameterError(f"The data imply a negative variance for {name}.")
        if not abs(rho) < 1:
            raise ParameterError(
                f"Government spending is not stationary in these data: ρ is {rho:.4f}."
            )
        psi = {
            "delta": delta,
            "theta": theta,
            "gamma": (1 - theta) * self.leisure_value.mean(),
            "growth": growth,
            "sigma_lambda": np.sqrt(variances["sigma_lambda"]),
            "g_bar": np.exp(min(intercept / (1 - rho), 700)),
            "rho": rho,
            "sigma_mu": np.sqrt(variances["sigma_mu"]),
        } | ({} if self.noise is None else {"sigma_v": np.sqrt(noise)})
        for name, series in self._detrended(growth).items():
            c, dk, public, y, n, productivity = np.sqrt(np.square(series).mean(axis=1))
            correlation = np.mean(series[4] * series[5]) / (n * productivity)
            values = (c / y, dk / y, public / y, n, n / productivity, correlation)
            psi |= {
                f"{name} {moment}": value for moment, value in zip(_SECOND, values, strict=True)
            }
        return psi

    def terms(self, psi: Mapping[str, Any]) -> list[Floats]:
        """H of (3.17), with observations on the last axis. Values of Ψ may be columns."""
        delta, theta, gamma, growth, sigma_lambda, g_bar, rho, sigma_mu = (
            psi[name] for name in STRUCTURAL
        )
        noise = psi.get("sigma_v", 0.0) ** 2
        technology, g, next_g = self._residuals(theta)
        innovation = next_g - (1 - rho) * np.log(g_bar) - rho * g
        terms = [
            delta - self.depreciation,  # 3.4
            1 / BETA - (theta * self.next_output_to_capital + 1 - delta) * self.discount,  # 3.5
            gamma - (1 - theta) * self.leisure_value,  # 3.6
            self.changes[:, 3] - growth,  # 3.7
            (technology - growth) ** 2 - sigma_lambda**2 - 2 * noise,  # 4.6
            innovation,  # 4.7
            innovation * g + rho * noise,
            innovation**2 - sigma_mu**2 - (1 + rho**2) * noise,
        ]
        if self.noise is not None:
            terms.append(noise - self.noise)
        for name, series in self._detrended(growth).items():  # 3.11 to 3.15
            *ratios, sd, relative, correlation = (psi[f"{name} {moment}"] for moment in _SECOND)
            y, n, productivity = series[3:]
            terms += [(y * ratio) ** 2 - series[i] ** 2 for i, ratio in enumerate(ratios)]
            terms += [
                n**2 - sd**2,
                (productivity * relative) ** 2 - n**2,
                sd**2 / relative * correlation - productivity * n,
            ]
        return terms

    def jacobian(self, psi: Mapping[str, float]) -> Floats:
        """D of (3.19), by central differences that are all taken at once."""
        values = np.array(list(psi.values()))
        steps = 1e-6 * np.maximum(np.abs(values), 1e-3)
        nudged = values[:, None] + np.hstack([np.diag(steps), -np.diag(steps)])
        terms = self.terms(dict(zip(psi, nudged[..., None], strict=True)))
        above, below = np.hsplit(np.array(terms).mean(axis=-1), 2)
        return (above - below) / (2 * steps)


@lru_cache(maxsize=32)
def _changed(parameters: Parameters, changes: tuple[tuple[str, float], ...]) -> Parameters:
    return parameters.changed(dict(changes))


def _jacobian(
    function: Callable[[dict[str, float]], Floats], psi: dict[str, float], names: Sequence[str]
) -> Floats:
    """By central differences, in the order of `psi`; zero for parameters outside `names`."""
    columns = {}
    for name in names:
        step = 1e-6 * max(abs(psi[name]), 1e-3)
        columns[name] = (
            function(psi | {name: psi[name] + step}) - function(psi | {name: psi[name] - step})
        ) / (2 * step)
    zero = 0 * columns[names[0]]
    return np.column_stack([columns.get(name, zero) for name in psi])


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """Model against data for the two moments in TESTED (eq. 3.21 to 3.27)."""

    model: Floats
    data: Floats
    covariance: Floats  # of their gap
    model_covariance: Floats

    @property
    def errors(self) -> Floats:
        return np.sqrt(self.covariance.diagonal())

    @property
    def t(self) -> Floats:
        return (self.model - self.data) / self.errors

    @property
    def j(self) -> float:
        gap = self.model - self.data
        return float(gap @ np.linalg.solve(self.covariance, gap))

    @property
    def p_value(self) -> float:
        return float(chi2.sf(self.j, len(TESTED)))


@dataclass(frozen=True, eq=False)
class Estimate:
    """The result of `estimate`.

    Attributes
    ----------
    parameters
        The model's estimated parameters.
    psi, covariance
        Those and the data's moments, with their sampling covariance. `table` shows them with
        standard errors.
    observations
        Quarters used.

    Examples
    --------
    >>> from firstprint.labor.model import solve
    >>> from firstprint.labor.simulation import simulate
    >>> levels = simulate(solve(Parameters()), 200, 1, np.random.default_rng(0))  # simulated
    >>> quarters = pd.period_range("1950", periods=200, freq="Q")
    >>> data = pd.DataFrame({name: x[:, 0] for name, x in levels.items()}, quarters)
    >>> estimate(data).diagnose("hp").model.shape  # the two moments that J tests
    (2,)
    """

    parameters: Parameters
    psi: dict[str, float]
    covariance: Floats  # eq. 3.20, in the order of `psi`
    observations: int

    @property
    def table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "estimate": list(self.psi.values()),
                "error": np.sqrt(self.covariance.diagonal().clip(0)),
            },
            list(self.psi),
        )

    def data_moments(self, detrend: str) -> pd.DataFrame:
        """The data's column of Table 4, with σ_n/σ_y and σ_y from footnote 9."""
        names = [f"{detrend} {moment}" for moment in _SECOND]

        def moments(psi: dict[str, float]) -> Floats:
            c, dk, g, n, relative, correlation = (psi[name] for name in names)
            to_output = relative / np.sqrt(1 + 2 * correlation * relative + relative**2)
            return np.array([c, dk, to_output, relative, g, n / to_output, correlation])

        jacobian = _jacobian(moments, self.psi, names)
        return pd.DataFrame(
            {
                "mean": moments(self.psi),
                "sd": np.sqrt(np.diag(jacobian @ self.covariance @ jacobian.T)),
            }
        )

    def diagnose(self, detrend: str = FILTERS[0]) -> Diagnostics:
        structural = [name for name in self.psi if name in (*STRUCTURAL, "sigma_v")]

        def implied(psi: dict[str, float]) -> Floats:
            changes = tuple((name, psi[name]) for name in structural)
            moments = population_moments(_changed(self.parameters, changes), detrend)
            return np.array([moments.corr_productivity_hours, moments.sd_hours_to_productivity])

        model = _jacobian(implied, self.psi, structural)
        selection = np.array(
            [[name == f"{detrend} {moment}" for name in self.psi] for moment in TESTED]
        )
        jacobian = model - selection
        return Diagnostics(
            implied(self.psi),
            selection @ np.array(list(self.psi.values())),
            jacobian @ self.covariance @ jacobian.T,
            model @ self.covariance @ model.T,
        )


def estimate(
    data: pd.DataFrame | Sample,
    alpha: float = 1.0,
    indivisible: bool = False,
    measurement_error: bool = False,
    lags: int = LAGS,
    damping: float = 1.0,
) -> Estimate:
    """Estimate a model's parameters, and the data's moments, by the method of moments.

    Parameters
    ----------
    data
        On a quarterly PeriodIndex: consumption, investment, government, output and capital in
        the same real units per head, and hours per head and quarter.
    alpha, indivisible
        Which model, as in `Parameters`.
    measurement_error
        Whether hours have an error. This needs a second measure, `other_hours`.
    lags
        Of the autocovariances behind the standard errors.
    damping
        The power to which Bartlett's weights on them are raised.

    Returns
    -------
    Estimate
        Whose `diagnose` tests the model against the data.

    Examples
    --------
    >>> from firstprint.labor.model import solve
    >>> from firstprint.labor.simulation import simulate
    >>> levels = simulate(solve(Parameters()), 200, 1, np.random.default_rng(0))  # simulated
    >>> quarters = pd.period_range("1950", periods=200, freq="Q")
    >>> data = pd.DataFrame({name: x[:, 0] for name, x in levels.items()}, quarters)
    >>> round(estimate(data).parameters.theta, 2)
    0.33
    """
    conditions = _Conditions(
        data if isinstance(data, Sample) else Sample.of(data), alpha, indivisible, measurement_error
    )
    psi = {name: float(value) for name, value in conditions.solution().items()}
    structural = {name: value for name, value in psi.items() if " " not in name}
    parameters = Parameters(**structural, alpha=alpha, indivisible=indivisible)
    terms = np.column_stack(conditions.terms(psi))
    inverse = np.linalg.inv(conditions.jacobian(psi))
    weights = bartlett_weights(lags) ** damping
    covariance = long_run_covariance(terms @ inverse.T, weights) / len(terms)
    return Estimate(parameters, psi, covariance, len(terms))
