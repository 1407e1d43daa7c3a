"""The four comparison models on US data (Krane 2006, section 5 and footnote 18)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.econometrics.samples import Inputs, as_published, quarterly_means, require_complete
from firstprint.forecasters import time_series as ts
from firstprint.forecasters.analysis import ACTIVITY, OUTPUT
from firstprint.forecasters.panel import half_of
from firstprint.forecasters.settings import GDPModels
from firstprint.seeds import generator
from firstprint.settings import or_block

BN, UC, BQ, CK = "Beveridge-Nelson", "unobserved components", "Blanchard-Quah", "Campbell-Krane"
Splitter: TypeAlias = Callable[[ts.Autoregression], ts.Split]
_MOST_LAGS, _MOVING_AVERAGE, _DRAWS = 4, 40, 200


def revision_sizes(split: ts.Split) -> Floats:
    """A row of Table 5, then the total once the revision to the base quarter is taken out."""
    sizes = [
        abs(ts.scaled_responses(part, 1)[0])
        for part in (split.total, split.transitory, split.permanent)
    ]
    return np.array(
        [*sizes, np.linalg.norm(ts.half_year_weights(split.total, 0) - split.total[[1, 0]])]
    )


@dataclass(frozen=True, eq=False)
class ModelFit:
    split: ts.Split
    errors: Floats  # of `revision_sizes`
    converged: bool
    revisions: pd.Series | None  # at k = 0, by half-year


def _spread(splits: list[ts.Split | None]) -> Floats:
    """From the quartiles, since draws near a unit root have huge responses."""
    low, high = np.quantile(
        [revision_sizes(split) for split in splits if split], [0.25, 0.75], axis=0
    )
    return (high - low) / 1.349


def _autoregressive_fit(model: ts.Autoregression, splitter: Splitter, seed: int) -> ModelFit:
    split, rng = splitter(model), generator(seed, "comparison")
    shocks = pd.DataFrame(
        np.linalg.solve(model.structure()[1][0], model.residuals.T).T, model.residuals.index
    )
    older, newer = ts.half_year_weights(split.total, 0)
    revisions = (shocks.shift() @ older + shocks @ newer)[shocks.index.quarter % 2 == 0].dropna()
    by_half = revisions.set_axis(half_of(revisions.index.asfreq("M")) + 1)
    return ModelFit(
        split, _spread([splitter(model.drawn(rng)) for _ in range(_DRAWS)]), True, by_half
    )


def _components_fit(fit: Any, order: int, seed: int) -> ModelFit:
    covariance = np.nan_to_num(fit.cov_params()[: 2 + order, : 2 + order])
    draws = generator(seed, "comparison").multivariate_normal(
        fit.params[: 2 + order], covariance, _DRAWS, check_valid="ignore"
    )
    split = ts.unobserved_components(fit.params, order)
    assert split is not None  # statsmodels keeps the cycle stationary
    errors = _spread([split, *(ts.unobserved_components(draw, order) for draw in draws)])
    return ModelFit(split, errors, bool(fit.mle_retvals["converged"]), None)


def _campbell_krane_series(data: Inputs, vintage: str) -> tuple[pd.DataFrame, pd.Series]:
    """The six variables, and the growth of private GDP."""

    def real(*names: str) -> pd.Series:
        return sum(as_published(data, f"rtdsm/{name}QvQd", vintage) for name in names)

    def inflation(name: str) -> pd.Series:
        return 400 * np.log(quarterly_means(data[f"fred/{name}"])).diff()

    def deviation(series: pd.Series) -> pd.Series:
        return series - series.rolling(_MOVING_AVERAGE).mean().shift()

    consumption = 100 * np.log(real("RCONND", "RCONS"))
    private = 100 * np.log(as_published(data, OUTPUT, vintage) - real("RG"))
    table = {
        "consumption growth": consumption.diff(),
        "private GDP over consumption": deviation(private - consumption),
        "durables and housing over consumption": deviation(
            100 * np.log(real("RCOND", "rinvresid")) - consumption
        ),
        "federal funds rate": quarterly_means(data["fred/FEDFUNDS"]),
        "core inflation": deviation(inflation("PCEPILFE")),
        "food and energy inflation": inflation("PCEPI") - inflation("PCEPILFE"),
    }
    return pd.DataFrame(table), private.diff()


@dataclass(frozen=True, eq=False)
class Comparison:
    fits: dict[tuple[str, bool], ModelFit]  # by model, and whether it has the CFNAI
    lags: pd.DataFrame  # chosen by AIC and BIC, and used


@or_block
def compare_models(data: Inputs, settings: GDPModels, seed: int) -> Comparison:
    vintage, used = settings.vintage, settings.lags
    log_gdp = 100 * np.log(as_published(data, OUTPUT, vintage))
    quarters = pd.period_range(*settings.sample, freq="Q")
    era = np.searchsorted(settings.mean_shifts, quarters.year, side="right")
    means = pd.get_dummies(pd.Series(era, quarters), dtype=float)
    recent = pd.DataFrame(
        {"constant": 1.0}, pd.period_range(settings.campbell_krane_start, quarters[-1], freq="Q")
    )
    growth = log_gdp.diff().to_frame("GDP growth")
    unemployment = quarterly_means(as_published(data, "alfred/UNRATE", vintage))
    six, private_growth = _campbell_krane_series(data, vintage)
    scale = log_gdp.diff().reindex(recent.index).std() / private_growth.reindex(recent.index).std()
    systems: dict[str, tuple[pd.DataFrame, pd.DataFrame, Splitter]] = {
        BN: (growth, means, ts.beveridge_nelson),
        BQ: (growth.assign(unemployment=unemployment), means, ts.blanchard_quah),
        CK: (six, recent, partial(ts.campbell_krane, scale=scale)),
    }

    def with_activity(terms: pd.DataFrame) -> pd.DataFrame:
        """The index in the last month of the quarter before; it starts in 1967."""
        return terms.assign(
            CFNAI=data[ACTIVITY].reindex((terms.index - 1).asfreq("M", how="end")).to_numpy()
        ).dropna()

    def components(terms: pd.DataFrame, order: int) -> Any:
        return ts.fit_unobserved_components(
            log_gdp[terms.index].to_numpy(), terms.to_numpy(), order
        )

    fits, choices = {}, {}
    for name, (series, terms, splitter) in systems.items():
        lead_in = pd.period_range(terms.index[0] - max(_MOST_LAGS, used[name]), terms.index[-1])
        series = require_complete(series.reindex(lead_in), shortest=60, positive=False)
        choices[name] = pd.DataFrame(
            {
                p: ts.Autoregression.fit(series, terms, p).criteria()
                for p in range(1, _MOST_LAGS + 1)
            }
        ).idxmin(axis=1)
        for has_activity in (False, True)[: 1 + (ACTIVITY in data)]:
            model = ts.Autoregression.fit(
                series, with_activity(terms) if has_activity else terms, used[name]
            )
            fits[name, has_activity] = _autoregressive_fit(model, splitter, seed)
    orders = {order: components(means, order) for order in sorted({1, 2, 3, used[UC]})}
    choices[UC] = pd.DataFrame(
        {order: {"AIC": fit.aic, "BIC": fit.bic} for order, fit in orders.items()}
    ).idxmin(axis=1)
    fits[UC, False] = _components_fit(orders[used[UC]], used[UC], seed)
    if ACTIVITY in data:
        fits[UC, True] = _components_fit(components(with_activity(means), used[UC]), used[UC], seed)
    table = pd.DataFrame(choices).T.loc[[BN, UC, BQ, CK]].assign(used=pd.Series(used))
    return Comparison(fits, table.astype(int).rename_axis("model"))
