"""Guesses at final values, in words and in a table."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from firstprint.revisions import labels
from firstprint.revisions.bands import FEWEST_ERRORS
from firstprint.revisions.likely import FLIPS
from firstprint.revisions.track_record import FLIPS_EXPECTED, FLIPS_SEEN, HELD
from firstprint.vintages import Vintages, period_labels
from firstprint.vintages.changes import revision

COLUMN_KEY = (
    "Expected is the likely final value, lower and upper are the ends of its 90% band, and sign "
    "flips is the chance that it has the opposite sign."
)
METHOD = (
    "Each guess is the published value plus the part of its revision that past periods of the same "
    "age make predictable. Bands are as wide as past real-time errors, and wider in wild times."
)
_RECENT, _MOST_DECIMALS = 120, 12


@dataclass(frozen=True)
class Digits:
    """Decimals: as published if that is few, and otherwise enough to show a usual revision."""

    of_published: int
    of_guesses: int

    @classmethod
    def of(cls, vintages: Vintages) -> Self:
        values, first = vintages.values_in(len(vintages.dates) - 1), vintages.release(1)
        values, first = values.to_numpy()[-_RECENT:], first.to_numpy()[-_RECENT:]
        sizes = (np.abs(own) for own in (revision(first, values), np.diff(values), values))
        usual = next((np.median(own[own > 0]) for own in sizes if (own > 0).any()), 1)
        needed = int(np.clip(1 - math.floor(math.log10(usual) + 1e-9), 0, _MOST_DECIMALS))
        known = values[~np.isnan(values)]
        exact = [n for n in range(4) if np.allclose(known, known.round(n), rtol=1e-13, atol=1e-11)]
        is_rounded = exact and needed <= exact[0] + 2
        return cls(exact[0] if is_rounded else needed, needed)

    def published(self, value: float, sign: str = "") -> str:
        return "" if math.isnan(value) else f"{value:{sign}z,.{self.of_published}f}"

    def change(self, value: float) -> str:
        return self.published(value, "+")

    def guess(self, value: float) -> str:
        return "" if math.isnan(value) else f"{value:z,.{self.of_guesses}f}"

    def band(self, lower: float, upper: float) -> str:
        return "" if math.isnan(lower) else f"{self.guess(lower)} to {self.guess(upper)}"

    def by_column(self) -> dict[str, int]:
        """For a page's table of numbers."""
        published = dict.fromkeys(("before", "published", "revision"), self.of_published)
        return (
            published | dict.fromkeys(("expected", "lower", "upper"), self.of_guesses) | {FLIPS: 2}
        )


def chance(p: float) -> str:
    """Past errors cannot show that anything is impossible."""
    if math.isnan(p):
        return ""
    return "<1%" if p < 0.01 else f"{min(p, 0.99):.0%}"


def guess_table(guesses: pd.DataFrame, shown: Digits) -> pd.DataFrame:
    """As text."""
    columns = {
        "likely final": map(shown.guess, guesses["expected"].where(guesses["lower"].notna())),
        "90% band": map(shown.band, guesses["lower"], guesses["upper"]),
        FLIPS: map(chance, guesses[FLIPS].where(guesses["published"] != 0)),
    }
    table = {name: list(cells) for name, cells in columns.items()}
    return pd.DataFrame(table, period_labels(guesses.index), dtype=object)


def record_text(records: Mapping[str, Mapping[str, float]]) -> str:
    first, later = (records.get(age) for age in (labels.FIRST_RELEASE, labels.LATER_RELEASES))
    if not first or first["guesses"] < FEWEST_ERRORS:
        return "Too few such guesses can be checked yet to say how they do on this series."
    text = f"Replayed in real time on {first['guesses']:,} first releases, "
    if not math.isnan(first[labels.RMSE_RATIO]):
        text += (
            f"the guess's error was {first[labels.RMSE_RATIO]:.2f} times the first release's, and "
        )
    text += f"{first[HELD]:.0%} of the bands held."
    text += " So the published figure was the better guess." * (first[labels.RMSE_RATIO] >= 1.005)
    if later and not math.isnan(later[labels.RMSE_RATIO]):
        text += (
            f" At later ages the error was {later[labels.RMSE_RATIO]:.2f} times the published "
            f"value's, and {later[HELD]:.0%} held."
        )
    if first[FLIPS_SEEN] or first[FLIPS_EXPECTED] >= 0.5:
        text += (
            f" Of the first releases, {first[FLIPS_SEEN]:,} changed sign, against "
            f"{first[FLIPS_EXPECTED]:,.0f} expected."
        )
    return text
