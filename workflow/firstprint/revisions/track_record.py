"""How replayed guesses at the final value turned out. Each function takes rows of a replay."""

import numpy as np
import pandas as pd

from firstprint.revisions import labels
from firstprint.revisions.likely import FLIPS

HELD, FLIPS_EXPECTED, FLIPS_SEEN = "90% band held", "flips expected", "flips seen"


def held(replay: pd.DataFrame) -> pd.Series:
    dust = 1e-9 * (replay["upper"] - replay["lower"]) + 1e-11
    return replay["final"].between(replay["lower"] - dust, replay["upper"] + dust)


def flipped(replay: pd.DataFrame) -> pd.Series:
    return replay["final"] * replay["published"] < 0


def error_ratio(replay: pd.DataFrame) -> float:
    """The guess's root mean squared error over the published value's."""
    ours, theirs = (((replay["final"] - replay[c]) ** 2).sum() for c in ("expected", "published"))
    return float(np.sqrt(ours / theirs)) if theirs > 0 else np.nan


def track_record(replay: pd.DataFrame) -> dict[str, float]:
    return {
        "guesses": len(replay),
        labels.RMSE_RATIO: error_ratio(replay),
        HELD: held(replay).mean(),
        FLIPS_EXPECTED: replay[FLIPS].sum(),
        FLIPS_SEEN: int(flipped(replay).sum()),
    }


def first_and_later(replay: pd.DataFrame) -> dict[str, dict[str, float]]:
    """The records of guesses that were made on the day of a first release, and afterwards."""
    is_first = replay["releases"] == 0
    parts = {labels.FIRST_RELEASE: replay[is_first], labels.LATER_RELEASES: replay[~is_first]}
    return {name: track_record(part) for name, part in parts.items() if len(part)}
