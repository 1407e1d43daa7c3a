"""Forecasts beside what happened, and their scores."""

from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

from firstprint.backtesting.benchmarks import BENCHMARKS
from firstprint.backtesting.comparing import diebold_mariano, mincer_zarnowitz
from firstprint.backtesting.origins import KINDS, LATEST, REAL_TIME
from firstprint.errors import DataError

_CELL = ["origin", "period", "step"]
_BRIEF = ["n", "bias", "rmse", "mae", "vs no change", "vs autoregression"]


def _against(own: pd.Series, other: pd.Series, period: pd.Series, step: int) -> tuple[float, float]:
    """The ratio of root mean squared errors where both exist, and Diebold and Mariano's p."""
    both = (own.notna() & other.notna()).to_numpy()
    ours, theirs = own.to_numpy()[both] ** 2, other.to_numpy()[both] ** 2
    if not theirs.any():
        return np.nan, np.nan
    # Several origins may forecast one period at one step, and then count as one observation.
    place = np.unique(period.array.asi8[both], return_inverse=True)[1]
    difference = np.bincount(place, ours - theirs) / np.bincount(place)
    same = np.allclose(ours, theirs, rtol=1e-8, atol=0)
    return float(np.sqrt(ours.sum() / theirs.sum())), np.nan if same else diebold_mariano(
        difference, step
    )


def _score(rows: pd.DataFrame, step: int) -> dict[str, float]:
    rows = rows.dropna(subset="actual")
    error, overlap = rows["actual"] - rows["forecast"], max(step, 1)
    found = {
        "n": len(rows),
        "bias": error.mean(),
        "rmse": np.sqrt((error**2).mean()),
        "mae": error.abs().mean(),
    }
    for name in BENCHMARKS:
        pair = _against(error, rows["actual"] - rows[name], rows["period"], overlap)
        found |= dict(zip((f"vs {name}", f"vs {name}, p"), pair, strict=True))
    last = rows.sort_values(["period", "origin"]).drop_duplicates("period", keep="last")
    fit = mincer_zarnowitz(last["forecast"].to_numpy(), last["actual"].to_numpy(), overlap)
    return found | dict(zip(("intercept", "slope", "efficient, p"), fit, strict=True))


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """The result of `backtest` or `score_forecasts`.

    Attributes
    ----------
    forecasts
        The columns data, origin, period, step, forecast and actual; and first `model`, if the
        models have names. `data` is "real time" or "latest".
    scores
        By data and step. An error is the actual value less the forecast, in the target's units.
    flattery
        By step: the error on the latest data against that in real time.
    failures
        A row for each call of a model that failed, with its origin and the reason.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("annualized")
    >>> test = fp.backtest(lambda data, periods: [0.0], growth, end="2019-12-31")
    >>> list(test.scores.index)
    [('latest', 1), ('real time', 1)]
    """

    target: str
    actual: str  # which estimate counts as the outcome
    forecasts: pd.DataFrame
    benchmarks: pd.DataFrame  # their forecasts, by data, origin, period and step
    failures: pd.DataFrame = field(default_factory=pd.DataFrame)
    interrupted: bool = False

    @property
    def _models(self) -> list[str]:
        return ["model"] if "model" in self.forecasts else []

    @cached_property
    def scores(self) -> pd.DataFrame:
        rows = self.forecasts.merge(self.benchmarks, "left", ["data", *_CELL])
        keys = [*self._models, "data", "step"]
        found = {key: _score(part, key[-1]) for key, part in rows.groupby(keys, sort=False)}
        return pd.DataFrame.from_dict(found, orient="index").rename_axis(keys).sort_index()

    @cached_property
    def flattery(self) -> pd.DataFrame:
        rows = self.forecasts.assign(error=self.forecasts["actual"] - self.forecasts["forecast"])
        errors = rows.pivot(index=[*self._models, *_CELL], columns="data", values="error")
        errors, keys = errors.reindex(columns=KINDS).dropna().reset_index(), [*self._models, "step"]
        found = [
            (
                *key,
                len(part),
                *np.sqrt((part[list(KINDS)] ** 2).mean()),
                *_against(part[LATEST], part[REAL_TIME], part["period"], key[-1]),
            )
            for key, part in errors.groupby(keys)
        ]
        columns = [*keys, "n", "rmse, real time", "rmse, latest", "ratio", "p"]
        return pd.DataFrame(found, columns=columns).set_index(keys)

    def compare(self, model: str, other: str) -> pd.DataFrame:
        """By data and step: the `ratio` of two named models' RMSEs, and `p` that they are equal."""
        names = list(self.forecasts["model"].unique()) if self._models else []
        if not {model, other} <= set(names):
            raise DataError(
                f"Compare two models of a dictionary of models. It has {names or 'none'}."
            )
        rows = self.forecasts.assign(error=self.forecasts["actual"] - self.forecasts["forecast"])
        errors = rows.pivot(index=["data", *_CELL], columns="model", values="error")
        found = {
            key: _against(part[model], part[other], part.index.to_frame()["period"], max(key[1], 1))
            for key, part in errors.groupby(level=["data", "step"])
        }
        return pd.DataFrame(found, ["ratio", "p"]).T.rename_axis(["data", "step"])

    def plot(self, step: int | None = None, ax: Any = None) -> Any:
        """Draw the forecasts at one `step`, by default the first, beside the actual values."""
        plots = import_module("firstprint.backtesting.exhibits.plots")  # and so Matplotlib
        return plots.paths(self.forecasts, step, ax)

    def _heading(self) -> str:
        origins = self.forecasts["origin"]
        count = origins.nunique()
        sentences = [
            f"Forecasts of {self.target} from {count} {'origins' if count > 1 else 'origin'}, "
            f"{origins.min():%Y-%m-%d} to {origins.max():%Y-%m-%d}, against {self.actual}."
        ]
        if len(self.failures):
            sentences.append(f"{len(self.failures)} calls failed; see `failures`.")
        if self.forecasts["actual"].isna().all():
            sentences.append("No forecast has that outcome yet.")
        if self.interrupted:
            sentences.append("The run was interrupted.")
        return " ".join(sentences)

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self.scores[_BRIEF].to_string(float_format='{:.3g}'.format)}"

    def _repr_html_(self) -> str:
        table = self.scores.to_html(float_format="{:.3g}".format, na_rep="")
        return f"<p>{escape(self._heading())}</p>{table}"
