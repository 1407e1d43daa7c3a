"""Forecasts beside what happened, and their scores."""

from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

from firstprint.backtesting.origins import KINDS, LATEST, REAL_TIME
from firstprint.backtesting.scoring import against, head_to_head, score
from firstprint.errors import DataError
from firstprint.vintages.periods import stride

_CELL = ["origin", "period", "step"]
_BRIEF = ["n", "bias", "rmse", "mae", "vs no change", "vs autoregression", "age", "coverage"]
_DAYS_A_GROUP = {"D": 1, "W": 1, "M": 7}  # by the target's frequency, and otherwise 30


def _plots() -> Any:
    return import_module("firstprint.backtesting.exhibits.plots")  # and so Matplotlib


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """The result of `backtest` or `score_forecasts`.

    Attributes
    ----------
    forecasts
        The columns data, origin, period, step, forecast and actual; and first `model`, if the
        models have names. `data` is "real time" or "latest". With rivals, `age` is the days from a
        forecast's round to the origin.
    quantiles
        If any were asked for: a column for each level, and a row for each of `forecasts`.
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
    quantiles: pd.DataFrame = field(default_factory=pd.DataFrame)
    released: pd.Series | None = None  # the day of each period's first release
    rivals: tuple[str, ...] = ()  # their names

    @property
    def _models(self) -> list[str]:
        return ["model"] if "model" in self.forecasts else []

    @property
    def _errors(self) -> pd.Series:
        return self.forecasts["actual"] - self.forecasts["forecast"]

    def _groups(self, by: str, width: int | None = None) -> pd.Series:
        rows, freq = self.forecasts, self.forecasts["period"].array.freqstr
        if by == "step":
            return rows["step"]
        if by == "horizon":
            own = pd.PeriodIndex(rows["origin"], freq=freq).asi8 // stride(freq)
            return pd.Series(rows["period"].array.asi8 // stride(freq) - own, rows.index)
        if by != "days" or self.released is None:
            raise DataError(f"Forecasts are grouped by step, horizon or days, and not by {by!r}.")
        width = _DAYS_A_GROUP.get(freq[0], 30) if width is None else width
        if not isinstance(width, int | np.integer) or width < 1:
            raise DataError(f"width is {width!r}; it must be a whole number of days, from 1.")
        days = (self.released.reindex(rows["period"]).set_axis(rows.index) - rows["origin"]).dt.days
        if days.isna().all():
            raise DataError("No period that was forecast has had its first release.")
        return (np.ceil(days / width) * width).astype("Int64")

    @cached_property
    def scores(self) -> pd.DataFrame:
        return self.scores_by("step")

    def scores_by(self, by: str, width: int | None = None) -> pd.DataFrame:
        """The `scores`, with forecasts grouped in another way.

        Parameters
        ----------
        by
            "horizon" counts periods from the one in which the origin lies, which is 0. "days"
            counts from the origin to the period's first release. Or "step".
        width
            How many days make a group, which is named by its most. By default it is 30, or 7 for
            a monthly target and 1 for a weekly or daily one.

        Examples
        --------
        >>> import firstprint as fp
        >>> growth = fp.example("uk")["gdp"].transform("growth")
        >>> test = fp.backtest(lambda data, periods: [0.5, 0.5], growth, steps=2)
        >>> list(test.scores_by("horizon").loc["real time"].index)
        [0, 1]
        """
        rows = self.forecasts.assign(group=self._groups(by, width))
        rows = rows.merge(self.benchmarks, "left", ["data", *_CELL]).set_axis(rows.index)
        groups = rows.groupby([*self._models, "data", "group"], sort=False)
        found = {key: score(part, self.quantiles) for key, part in groups}
        table = pd.DataFrame.from_dict(found, orient="index")
        return table.rename_axis([*self._models, "data", by]).sort_index()

    @cached_property
    def flattery(self) -> pd.DataFrame:
        rows = self.forecasts.assign(error=self._errors)
        errors = rows.pivot(index=[*self._models, *_CELL], columns="data", values="error")
        errors, keys = errors.reindex(columns=KINDS).dropna().reset_index(), [*self._models, "step"]
        found = [
            (
                *key,
                len(part),
                *np.sqrt((part[list(KINDS)] ** 2).mean()),
                *against(part[LATEST], part[REAL_TIME], part["period"], key[-1]),
            )
            for key, part in errors.groupby(keys)
        ]
        columns = [*keys, "n", "rmse, real time", "rmse, latest", "ratio", "p"]
        return pd.DataFrame(found, columns=columns).set_index(keys)

    def compare(
        self,
        model: str,
        other: str,
        *,
        by: str = "step",
        nested: bool = False,
        max_age: int | None = None,
    ) -> pd.DataFrame:
        """Set two named models or rivals against each other, on the forecasts that both made.

        Parameters
        ----------
        model, other
            Their names. A rival's forecasts stand against the model's on both kinds of data.
        by
            As for `scores_by`.
        nested
            Whether `model` is `other` with further terms. Then `nested, p` is Clark and West's,
            that those terms are useless.
        max_age
            Leave out the rivals' forecasts that were over so many days old at the origin.

        Returns
        -------
        pandas.DataFrame
            By data and step: the `ratio` of the RMSEs, `p` that they are equal, and the count `n`.
            With rivals, `age` is the mean number of days by which `other`'s forecast was older.

        Examples
        --------
        >>> import firstprint as fp
        >>> bank, gdp = (fp.example(n)["gdp"].transform("growth") for n in ("uk_forecasts", "uk"))
        >>> test = fp.backtest(lambda data, periods: [0.5], gdp, rivals={"Bank": bank})
        >>> list(test.compare("model", "Bank"))
        ['ratio', 'p', 'n', 'age']
        """
        names = list(self.forecasts["model"].unique()) if self._models else []
        if model == other or not {model, other} <= set(names):
            raise DataError(
                f"Compare two models of a dictionary of models. It has {names or 'none'}."
            )
        rows = self.forecasts.assign(group=self._groups(by), error=self._errors)
        if max_age is not None and "age" in rows:
            rows = rows[rows["age"] <= max_age]
        rows = rows.dropna(subset="error")
        own, theirs = (rows[rows["model"] == name] for name in (model, other))
        # A rival has no forecasts on the latest data, so the other side decides the kind.
        kinds = [(side["data"] == LATEST).any() for side in (own, theirs)]
        keys = [*_CELL, "data"] if kinds[0] == kinds[1] else _CELL
        pairs = own.merge(theirs, on=keys, suffixes=("", " of other"))
        if kinds == [False, True]:
            pairs["data"] = pairs["data of other"]
        if "age" in pairs:
            pairs["age"] = pairs["age of other"] - pairs["age"]
        pairs = pairs.rename(columns={"error": "own", "error of other": "other"})
        found = {key: head_to_head(part, nested) for key, part in pairs.groupby(["data", "group"])}
        if not found:
            raise DataError(f"{model} and {other} share no forecast that has an outcome.")
        return pd.DataFrame.from_dict(found, orient="index").rename_axis(["data", by])

    def plot(self, step: int | None = None, ax: Any = None) -> Any:
        """Draw the forecasts at one `step`, by default step 1, beside the actual values."""
        return _plots().paths(self.forecasts, step, ax)

    def plot_errors(self, by: str = "days", ax: Any = None) -> Any:
        """Draw the root mean squared error, grouped as by `scores_by`."""
        return _plots().errors(self.scores_by(by), ax)

    def plot_fan(self, model: str | None = None, step: int | None = None, ax: Any = None) -> Any:
        """Draw one model's real-time quantiles at one `step`, and the actual values."""
        plots = _plots()
        return plots.fan(plots.fan_table(self.forecasts, self.quantiles, model, step), ax)

    def plot_calibration(self, ax: Any = None) -> Any:
        """Draw the share of outcomes below each real-time quantile, against its level."""
        plots = _plots()
        return plots.calibration(plots.calibration_table(self.forecasts, self.quantiles), ax)

    @property
    def heading(self) -> str:
        """What was forecast, from when, and against which outcome."""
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

    def brief(self, by: str = "step") -> str:
        """The main scores as text."""
        scores = self.scores if by == "step" else self.scores_by(by)
        return scores.filter(_BRIEF).to_string(float_format="{:.3g}".format)

    def __repr__(self) -> str:
        return f"{self.heading}\n{self.brief()}"

    def _repr_html_(self) -> str:
        table = self.scores.to_html(float_format="{:.3g}".format, na_rep="")
        return f"<p>{escape(self.heading)}</p>{table}"
