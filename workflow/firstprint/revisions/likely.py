"""The likely final values of recent periods, with bands and the chance that a sign flips.

A guess is the published value, plus what a ridge regression on past periods of the same age says of
the revision still to come. Its band is as wide as past guesses' real-time errors, scaled up where
the series has turned wild. All that is learnt is kept for each count of periods with a known final
value, so one pass gives today's guesses and those that every past vintage would have given.
"""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from firstprint.arrays import Floats, Ints
from firstprint.errors import DataError
from firstprint.revisions.ages import ages_until
from firstprint.revisions.bands import FEWEST_ERRORS, conformal_rank, errors_kept
from firstprint.revisions.clues import Clues, clues_in
from firstprint.revisions.fits import COVERAGES
from firstprint.revisions.rebasing import rebased_text, recent_rebasings
from firstprint.vintages import Vintages
from firstprint.vintages.changes import revision
from firstprint.vintages.estimates import EstimateName, choose_estimate
from firstprint.vintages.periods import PERIODS_A_YEAR

DEFAULT_FINAL = "3y"
FLIPS = "sign flips"
COLUMNS = ["published", "expected", "lower", "upper", FLIPS]
_MOST_ERRORS = 260  # in a band's window; the regression's is three times as long
# The ridge adds to each predictor's sum of squares a share of itself, and as many periods without
# a revision. The floor keeps a predictor that has hardly varied from getting a huge slope.
_RIDGE, _RIDGE_PERIODS, _RIDGE_FLOOR = 0.25, 60, 0.01


@dataclass(frozen=True, eq=False)
class Outlook:
    """Guesses at the final value, with `COLUMNS` and a 68% band."""

    final: str  # in words
    today: pd.DataFrame  # by period that is not yet final
    # A row for each past guess that had a band, with its `final` value, its `vintage`, and the
    # period's age in `days` and in `releases` since the first.
    replay: pd.DataFrame
    known: int  # periods whose final value is known

    @property
    def why_no_bands(self) -> str:
        if self.today.empty:
            return "No period that was released on file is still short of its final value."
        return (
            f"The history is too short for a guess or a band: they need {FEWEST_ERRORS} periods "
            f"with both a first release and {self.final}, and there are {self.known}. An earlier "
            "final value, as with --final third, needs less history."
        )


def _window_sums(values: Floats, window: int) -> Floats:
    """For each count of leading rows from zero on, the sum of the last `window` of them."""
    total = np.concatenate([np.zeros((1, *values.shape[1:])), values.cumsum(axis=0)])
    return total - total[np.maximum(np.arange(len(total)) - window, 0)]


def _windows(values: Floats, window: int) -> Floats:
    """Likewise, those last values themselves."""
    return sliding_window_view(np.r_[np.full(window, np.nan), values], window)


def _over_usual(unrest: Floats, past: int, known: Ints, window: int) -> Floats:
    """Over its median in the periods that were final by then."""
    sizes = np.vstack([np.full(2, np.nan), unrest[:past]])
    usual = pd.DataFrame(np.where(sizes > 0, sizes, np.nan)).rolling(window, 1).median().to_numpy()
    return np.nan_to_num(unrest / usual[known], nan=1)


def _slopes(predictors: Floats, outcomes: Floats, window: int) -> Floats:
    """For each count of periods with a final value."""
    has_outcome = ~np.isnan(outcomes)
    rows = np.where(has_outcome[:, None], np.column_stack([predictors, outcomes]), 0)
    products = _window_sums(rows[:, :, None] * rows[:, None, :], window)
    count = _window_sums(has_outcome.astype(float), window)
    squares = np.einsum("tii->ti", products)[:, :-1].copy()
    squares[:, 1:] += _RIDGE_FLOOR * products[:, -1:, -1]
    penalty = squares * (_RIDGE + _RIDGE_PERIODS / np.maximum(count, 1))[:, None]
    ridge = np.where(penalty > 0, penalty, 1)[:, :, None] * np.eye(predictors.shape[1])
    slopes = np.linalg.solve(products[:, :-1, :-1] + ridge, products[:, :-1, -1:])[:, :, 0]
    return np.where(count[:, None] >= FEWEST_ERRORS, slopes, 0)


def _at_one_age(
    clues: Clues, finals: Floats, known: Ints, window: int
) -> tuple[dict[str, Floats], Floats]:
    """Guesses for `clues`, whose first rows are the periods that have `finals`.

    Each row learns only from the first `known` of those. Also returns the half-widths of the bands
    in ordinary times, by count of known periods and coverage.
    """
    past, published = finals.size, clues.published
    swings, revisions = _over_usual(clues.unrest, past, known, window).T
    wildness, damping = np.maximum(1, (1 + swings + revisions) / 4), np.maximum(1, swings / 2)
    outcomes = revision(published[:past], finals)
    # A period amid wild swings counts for less, and gets less of a correction.
    tamed = clues.predictors / damping[:, None]
    slopes = _slopes(tamed[:past], outcomes / damping[:past], 3 * window)
    correction = np.vecdot(slopes[known], tamed)
    expected = published + correction

    errors = np.sort(_windows(np.abs(outcomes - correction[:past]) / wildness[:past], window))
    count = (~np.isnan(errors)).sum(axis=1)
    count = np.where(count >= FEWEST_ERRORS, count, 0)
    ranks = np.column_stack([conformal_rank(count, coverage) for coverage in COVERAGES])
    reach = np.where(count[:, None] > 0, np.take_along_axis(errors, ranks, axis=1), np.nan)

    # A rounded figure must pass zero by half a step, or it only becomes zero.
    sizes = np.r_[np.nan, np.abs(np.where(finals == 0, np.nan, finals))]
    step = pd.Series(sizes).rolling(window, min_periods=1).min().to_numpy()
    was_zero = _window_sums((finals == 0).astype(float), window) > 0
    margin = np.sign(published) * expected + np.where(was_zero, np.nan_to_num(step) / 2, 0)[known]
    with np.errstate(invalid="ignore", divide="ignore"):
        beyond = (errors[known] > (np.abs(margin) / wildness)[:, None]).sum(axis=1)
        tail = np.where(count[known] > 0, beyond / (2 * count[known]), np.nan)
        unrevised = _window_sums((outcomes == 0).astype(float), window) / count
    guesses = {
        "published": published,
        "expected": expected,
        FLIPS: np.where(margin >= 0, tail, 1 - tail) * (published != 0),
        "wildness": wildness,
        "unrevised": unrevised[known],
    }
    return guesses, reach


def _with_bands(guesses: pd.DataFrame, reach: Floats) -> pd.DataFrame:
    bands = {}
    for coverage, width in zip(COVERAGES, reach.T * guesses["wildness"].to_numpy(), strict=True):
        # Where revisions often stop, the published value itself is too likely to be left out.
        anchor = guesses["published"].where(
            guesses["unrevised"] > 1 - coverage / 100, guesses["expected"]
        )
        suffix = "" if coverage == 90 else f" {coverage}"
        bands[f"lower{suffix}"] = np.minimum(guesses["expected"] - width, anchor)
        bands[f"upper{suffix}"] = np.maximum(guesses["expected"] + width, anchor)
    return guesses.drop(columns="unrevised").assign(**bands)


def outlook(vintages: Vintages, final: EstimateName = DEFAULT_FINAL) -> Outlook:
    """Today's guesses, and the replay of those that each past vintage would have given."""
    vintages.require_dates("give likely final values")
    target = choose_estimate(vintages, final)
    ages, first, last = (
        ages_until(vintages, target),
        vintages.first_vintage,
        len(vintages.dates) - 1,
    )
    past = np.flatnonzero(target.settled >= 0)
    finals = vintages.values_in(target.positions).to_numpy()[past]
    is_held = vintages.values_in(last).notna().to_numpy()
    pending = np.flatnonzero((first >= 0) & (target.settled < 0) & is_held)
    pending_class = ages.class_of(first[pending], np.full(pending.size, last))
    then = np.minimum(ages.vintages_at_limits(first[past]), target.positions[past, None])
    window = min(errors_kept(PERIODS_A_YEAR[vintages.freq[0]]), _MOST_ERRORS)

    parts, reaches = [], []
    for age, positions in enumerate(then.T):
        rows = np.r_[past, pending[pending_class == age]]
        seen_in = np.r_[positions, np.full(rows.size - past.size, last)]
        known = np.asarray(target.settled[past].searchsorted(seen_in, "right"))
        guesses, reach = _at_one_age(clues_in(vintages, rows, seen_in), finals, known, window)
        about = {"row": rows, "seen in": seen_in, "known": known, "class": np.full(rows.size, age)}
        parts.append(guesses | about)
        reaches.append(reach)
    table = pd.DataFrame({name: np.concatenate([own[name] for own in parts]) for name in parts[0]})
    rows, seen_in, known, age = (table.pop(c).to_numpy() for c in about)
    # Sorting across ages takes out the chance wiggles by which an older period's band is wider.
    narrowing = -np.sort(-np.stack(reaches), axis=0)
    table = _with_bands(table, narrowing[age, known]).set_axis(vintages.periods[rows])
    table.loc[table["lower"].isna(), FLIPS] = np.nan

    is_pending = target.settled[rows] < 0
    replay = table.assign(
        final=vintages.values_in(target.positions).to_numpy()[rows],
        vintage=vintages.dates[seen_in],
        days=(vintages.dates[seen_in] - vintages.dates[first[rows]]).days,
        releases=seen_in - first[rows],
    )
    # A vintage stays in force through later classes, but made its guess in one of them.
    was_made = (ages.class_of(first[rows], seen_in) == age) & (seen_in < target.settled[rows])
    today, count = table[is_pending].sort_index(), int(np.isfinite(finals).sum())
    return Outlook(target.description, today, replay[was_made].dropna(), count)


def moving_final(vintages: Vintages, final: EstimateName) -> EstimateName:
    """`final` if a guess can aim at it, and otherwise the default."""
    try:
        ages_until(vintages, choose_estimate(vintages, final))
    except DataError:
        return DEFAULT_FINAL
    return final


def likely_values(vintages: Vintages, final: EstimateName = DEFAULT_FINAL) -> pd.DataFrame:
    """What each period that is not yet final will probably end up as, seen from the last vintage.

    Parameters
    ----------
    vintages
        The series, already transformed. For a past day, pass ``vintages.until(day)``. Levels that
        get rebased bring a warning, since only their growth can be guessed.
    final
        What counts as final: a time after the first release, such as `3y` or `18m`, or a release,
        such as `third`.

    Returns
    -------
    pandas.DataFrame
        By period: the `published` value, the `expected` final one, a 90% band from `lower` to
        `upper`, and in `sign flips` the chance that the final value has the opposite sign. Until
        20 past periods have a final value, the guess is the published value, and the rest is
        missing.

    Examples
    --------
    >>> import firstprint as fp
    >>> growth = fp.example("uk")["gdp"].transform("growth").until("2019-12-31")
    >>> likely_values(growth).loc["2019Q3"].round(2).tolist()
    [0.4, 0.39, -0.1, 0.88, 0.08]
    """
    today = outlook(vintages, final).today[COLUMNS]
    if len(factors := recent_rebasings(vintages, "level")):
        warnings.warn(rebased_text(factors, vintages), stacklevel=2)
    return today
