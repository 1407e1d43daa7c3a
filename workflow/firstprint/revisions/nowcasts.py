"""A series' likely final values beside the models of revisions, each scored out of sample."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import pandas as pd

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.revisions import kishor_koenig as kk
from firstprint.revisions import labels
from firstprint.revisions.bands import covered, past_reach, recalibrated
from firstprint.revisions.fits import COVERAGES, SHORTEST, Fit
from firstprint.revisions.hypotheses import LEVEL, sample_of
from firstprint.revisions.jacobs_van_norden import fit_jacobs_van_norden, nowcast_jacobs_van_norden
from firstprint.revisions.likely import DEFAULT_FINAL, moving_final, outlook
from firstprint.revisions.measures import EstimateName, choose_estimate
from firstprint.revisions.predictability import score_against_zero
from firstprint.revisions.track_record import HELD, first_and_later, held
from firstprint.vintages import Vintages
from firstprint.vintages.periods import PERIODS_A_YEAR

LAGS = {"Y": 2, "Q": 4, "M": 3, "W": 3}  # periods until Kishor and Koenig's final value
RELEASES = {
    "Y": ("first", "1y", "3y"),
    "Q": ("first", "4m", "1y", "3y"),
    "M": ("first", "3m", "1y", "3y"),
}
RELEASES["W"] = ("first", "4w", "1y")
GUESS = "likely values"  # the row of the guess that is advised, beside the models
FAN_MODEL = "Jacobs-van Norden, news and noise"
_VARIANTS = {
    "Jacobs-van Norden, news": {"noise": False},
    "Jacobs-van Norden, noise": {"news": False},
    FAN_MODEL: {},
    "Jacobs-van Norden, with spillovers": {"spillovers": True},
}
FLIPPED_P, BEATS = "p, signs flipped", "beats the first release"
_MEMORY = 80


@dataclass(frozen=True, eq=False)
class Model:
    """A model, and its view of one series."""

    target: str
    data: pd.DataFrame
    published: np.ndarray  # position of the vintage in which each cell of `data` came out
    first: pd.Series
    final: pd.Series
    fit: Callable[..., Fit]
    refit: Callable[[pd.DataFrame], Fit]
    newest: Callable[[Fit, Floats], float]  # standardized nowcast of the last row's period
    nowcast: Callable[[Fit, pd.DataFrame], pd.DataFrame]
    # By period of the series: the vintage that holds its final value, and the one that settles it.
    final_positions: Ints
    settled: Ints


def _newest_final_release(fit: Fit, rows: Floats) -> float:
    state = fit.last_state(rows)[0]
    return float(fit.system.mean[-1] + fit.system.design[-1] @ state)


def models_for(vintages: Vintages) -> dict[str, Model]:
    lags = LAGS[vintages.freq[0]]
    rows = kk.vintage_rows(vintages, lags)

    def on_rows(values: np.ndarray, fill: float) -> np.ndarray:
        return (
            pd.DataFrame(values, vintages.periods).reindex(rows.index, fill_value=fill).to_numpy()
        )

    models, first = {}, pd.Series(vintages.first_vintage, vintages.periods)
    later = first.reindex(vintages.periods + lags, fill_value=-1).to_numpy()
    for case in kk.CASES:
        fit = partial(kk.fit_kishor_koenig, case=case)
        models[case] = Model(
            f"the value {lags} periods after the first",
            rows,
            on_rows(np.repeat(vintages.first_vintage[:, None], lags + 1, axis=1), -1),
            rows[0],
            rows[lags].shift(-lags),
            fit,
            fit,
            lambda fit, rows: kk.newest_state(fit, rows)[0][0],
            kk.nowcast_kishor_koenig,
            later,
            later,
        )
    estimates = {name: choose_estimate(vintages, name) for name in RELEASES[vintages.freq[0]]}
    last = list(estimates.values())[-1]
    releases = pd.DataFrame(
        {name: vintages.values_in(e.positions) for name, e in estimates.items()}
    ).reindex(rows.index)
    for name, variant in _VARIANTS.items():
        models[name] = Model(
            last.description,
            releases,
            on_rows(np.column_stack([e.settled for e in estimates.values()]), -1),
            releases.iloc[:, 0],
            releases.iloc[:, -1],
            partial(fit_jacobs_van_norden, **variant),
            partial(fit_jacobs_van_norden, errors=False, **variant),
            _newest_final_release,
            nowcast_jacobs_van_norden,
            last.positions,
            last.settled,
        )
    return models


def real_time_nowcasts(model: Model, masked: np.ndarray, refit_every: int) -> tuple[pd.Series, int]:
    """Each period's nowcast on the day of its first release, and how many refits did not converge.

    `masked` marks cells that no fit may learn from. A fit that fails leaves the last good one in
    use.
    """
    values, nowcasts = model.data.to_numpy(), np.full(len(model.data), np.nan)
    fit, fitted_at, failures = None, -refit_every, 0
    for t in np.flatnonzero(model.first.notna()).tolist():
        known = np.where(model.published[: t + 1] <= model.published[t, 0], values[: t + 1], np.nan)
        if t - fitted_at >= refit_every:
            training = np.where(masked[: t + 1], np.nan, known)
            if np.isfinite(training).all(axis=1).sum() >= SHORTEST:
                fitted_at = t
                try:
                    candidate: Fit | None = model.refit(pd.DataFrame(training))
                except DataError:
                    candidate = None
                fit, failures = (
                    (candidate, failures)
                    if candidate and candidate.converged
                    else (fit, failures + 1)
                )
        if fit:
            nowcasts[t] = fit.centre + fit.scale * model.newest(fit, known[-_MEMORY:])
    return pd.Series(nowcasts, model.data.index).dropna(), failures


@dataclass(frozen=True, eq=False)
class Nowcasts:
    fits: dict[str, Fit] = field(default_factory=dict)
    comparison: pd.DataFrame = field(default_factory=pd.DataFrame)
    recent: dict[str, pd.DataFrame] = field(
        default_factory=dict
    )  # each model's guesses, with bands
    problems: dict[str, str] = field(default_factory=dict)  # why a model has no fit
    # FAN_MODEL's and the first release's real-time errors, and the reach of their 90% bands.
    record: pd.DataFrame = field(default_factory=pd.DataFrame)
    # For the newest period: `first`, `latest`, and GUESS as `nowcast` and `value`, with a 90% band.
    advice: dict[str, float] = field(default_factory=dict)
    likely: pd.DataFrame = field(default_factory=pd.DataFrame)  # GUESS, for each period not final
    track_record: dict[str, dict[str, float]] = field(default_factory=dict)  # of GUESS, by age


def _record(
    vintages: Vintages, model: Model, nowcasts: pd.Series, left_out: pd.PeriodIndex
) -> tuple[pd.DataFrame, dict[int, float]]:
    """The real-time errors with their bands, and the reach of the model's bands today."""
    guesses = {labels.FIRST_RELEASE: model.first, "model": nowcasts}
    made_at = np.append(vintages.first_vintage, len(vintages.dates) - 1)
    table = dict[str, pd.Series]()
    fallback = dict.fromkeys(COVERAGES, np.full(made_at.size, np.nan))
    for name, guess in guesses.items():
        errors = (model.final - guess).reindex(vintages.periods)
        teaching = errors.mask(errors.index.isin(left_out)).to_numpy()
        reach = past_reach(teaching, model.settled, made_at, PERIODS_A_YEAR[vintages.freq[0]])
        # Until the model has a record of its own, the first release's errors serve.
        fallback = reach = {
            c: np.where(np.isnan(own), fallback[c], own) for c, own in reach.items()
        }
        table |= {f"{name} error": errors, f"{name} reach": reach[90][:-1]}
    return pd.DataFrame(table), {coverage: float(own[-1]) for coverage, own in reach.items()}


def _scores(
    vintages: Vintages,
    final_positions: Ints,
    corrections: pd.Series,
    left_out: pd.PeriodIndex,
    seed: int,
    converged: bool = True,
) -> dict[str, float]:
    """Of real-time corrections to first releases, against making none."""
    kept = ~vintages.periods.isin(left_out)
    revision = (vintages.values_in(final_positions) - vintages.release(1))[kept].dropna()
    sample = sample_of(vintages, vintages.first_vintage, final_positions, kept, seed)
    p = sample.forecast_p(corrections.reindex(vintages.periods).to_numpy()[sample.chosen, None])
    beats = bool(converged and p < LEVEL)
    return {**score_against_zero(revision, corrections), FLIPPED_P: p, BEATS: beats}


def _likely(
    vintages: Vintages, final: EstimateName, left_out: pd.PeriodIndex, seed: int
) -> tuple[Nowcasts, dict[str, object]]:
    """GUESS with its advice, and its row in the comparison."""
    found = outlook(vintages, final)
    if found.today.empty or np.isnan(found.today["lower"].iloc[-1]):
        return Nowcasts(problems={GUESS: found.why_no_bands}), {}
    likely = found.today.assign(first=vintages.release(1))
    newest, replay = likely.iloc[-1], found.replay.drop(left_out, errors="ignore")
    advice = {
        "first": newest["first"],
        "latest": newest["published"],
        "nowcast": newest["expected"],
        "value": newest["expected"],
        "lower 90": newest["lower"],
        "upper 90": newest["upper"],
    }
    firsts = replay[replay["releases"] == 0]
    corrections = firsts["expected"] - firsts["published"]
    row = {
        labels.FINAL_VALUE: found.final,
        "converged": True,
        "log likelihood": np.nan,
        **_scores(
            vintages, choose_estimate(vintages, final).positions, corrections, left_out, seed
        ),
        HELD: held(firsts).mean(),
        "failed refits": 0,
    }
    return Nowcasts(advice=advice, likely=likely, track_record=first_and_later(replay)), row


def fit_models(
    vintages: Vintages,
    left_out: pd.PeriodIndex,
    refits: int,
    seed: int = 0,
    final: EstimateName = DEFAULT_FINAL,
) -> Nowcasts:
    """`refits` is the number of times, at most, that each model is re-estimated as the sample
    grows. GUESS aims at `final`, and each model at a final value of its own.
    """
    if not vintages.dated:
        return Nowcasts(problems={"All models": "The models need the dates of the releases."})
    found, row = _likely(vintages, moving_final(vintages, final), left_out, seed)
    rows = {GUESS: row} if row else {}
    if vintages.freq[0] not in LAGS:
        found.problems["All models"] = "The models need annual, quarterly, monthly or weekly data."
    for name, model in models_for(vintages).items() if vintages.freq[0] in LAGS else ():
        # A row of Kishor and Koenig's holds earlier periods too.
        ages = np.arange(model.data.shape[1]) * (name in kk.CASES)
        masked = np.isin(model.data.index.asi8[:, None] - ages, left_out.asi8)
        try:
            fit = found.fits[name] = model.fit(model.data.mask(masked))
        except DataError as error:
            found.problems[name] = str(error)
            continue
        step = max(1, -(-(len(model.data) - SHORTEST) // refits))
        nowcasts, failures = real_time_nowcasts(model, masked, step)
        record, reach = _record(vintages, model, nowcasts, left_out)
        recent = recalibrated(model.nowcast(fit, model.data).tail(_MEMORY // 4), reach)
        found.recent[name] = recent.assign(first=model.first, latest=vintages.latest())
        if name == FAN_MODEL:
            found = replace(found, record=record)
        kept, corrections = record.drop(left_out), nowcasts - model.first
        rows[name] = {
            labels.FINAL_VALUE: model.target,
            "converged": fit.converged,
            "log likelihood": fit.log_likelihood,
            **_scores(vintages, model.final_positions, corrections, left_out, seed, fit.converged),
            HELD: covered(kept["model error"], kept["model reach"]).mean(),
            "failed refits": failures,
        }
    comparison = pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")
    return replace(found, comparison=comparison)
