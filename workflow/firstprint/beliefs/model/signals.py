"""Successive reports of a month's unemployment, recast as independent signals of its true value.

Each report is the next one less a revision (Pruitt 2008, eq. 3.7), so their errors are nested. If
a report y has error variance R, and the one before it, y₀, had R₀, let k = 1 - R/R₀. Then
y₀ + (y - y₀)/k is the truth plus an error of variance R/k that is independent of the earlier
errors. The filter therefore needs no revisions in its state.
"""

import math
from typing import NamedTuple

import numpy as np

from firstprint.arrays import Floats

RECENT = 3  # months before the sample that the filter's first state holds


class Signals(NamedTuple):
    """By month, for u0, u1, u2, u3 and uf. The filter skips a value that is NaN."""

    values: Floats
    variances: Floats
    # A report's forecast is `anchors` plus `shares` (k) times the forecast of the truth.
    anchors: Floats
    shares: Floats
    constant: float  # the part of the log likelihood that depends on no parameter


def independent_signals(reports: Floats, history: Floats, revision_variances: Floats) -> Signals:
    """`history` is unemployment in the f months before the sample, newest first.

    As in A.II, these values and their pending revisions have the final revision's variance.
    """
    months, final = len(reports), revision_variances[3]
    in_sample = np.r_[np.cumsum(revision_variances[::-1])[::-1], 0.0]
    presample = final * np.arange(4.0, -1, -1)
    values, variances = np.full((months, 5), np.nan), np.zeros((months, 5))
    anchors, shares = np.zeros((months, 5)), np.ones((months, 5))
    constant, latest = 0.0, dict[int, tuple[float, float]]()
    for t in range(months):
        for k, lag in enumerate((0, 1, 2, 3, len(history))):
            month, report = t - lag, reports[t, k]
            spread = (presample if month < 0 else in_sample)[k]
            if month < -RECENT:  # nothing else bears on this month
                anchors[t, k], shares[t, k] = history[-month - 1], 0.0
                if not math.isnan(report):
                    surprise = (report - anchors[t, k]) ** 2 / final
                    constant -= 0.5 * (math.log(2 * math.pi * final) + surprise)
                continue
            earlier, earlier_spread = latest.get(month, (0.0, math.inf))
            share = 1 - spread / earlier_spread if spread else 1.0
            anchors[t, k], shares[t, k] = (1 - share) * earlier, share
            if not math.isnan(report):
                values[t, k], variances[t, k] = (report - anchors[t, k]) / share, spread / share
                constant -= math.log(share * math.sqrt(2 * math.pi))
                latest[month] = report, spread
    constant -= 0.5 * months * math.log(2 * math.pi)  # of inflation
    return Signals(values, variances, anchors, shares, constant)


class Merged(NamedTuple):
    """By month of unemployment, from the first of the RECENT ones before the sample."""

    values: Floats  # and by age: all the preliminary signals so far, as one
    variances: Floats  # infinite where there is none
    finals: Floats
    constant: float  # the log likelihood of the signals, given their merged value


def merged_signals(signals: Signals, months: int, horizon: int) -> Merged:
    """Of those that arrive in the first `months`."""
    shape = months + RECENT, RECENT + 1
    values, variances, constant = np.zeros(shape), np.full(shape, math.inf), 0.0
    finals = np.full(len(values), np.nan)
    for t, k in np.argwhere(~np.isnan(signals.values[:months])):
        value, variance = signals.values[t, k], signals.variances[t, k]
        if k > RECENT:
            finals[t + RECENT - horizon] = value
            continue
        month = t + RECENT - k
        if math.isfinite(both := variances[month, k] + variance):
            gap = values[month, k] - value
            constant -= 0.5 * (np.log(both) + gap**2 / both)
            value, variance = value + gap * variance / both, variance * variances[month, k] / both
        values[month, k:], variances[month, k:] = value, variance
    return Merged(values, variances, finals, float(constant))
