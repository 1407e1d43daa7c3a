"""How the likely final values did in real time: by series, by age, and on flips of sign."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
import pandas as pd

from firstprint.econometrics.samples import within
from firstprint.report.exhibits import Table
from firstprint.report.formats import flat
from firstprint.revisions import labels
from firstprint.revisions.ages import MONTH
from firstprint.revisions.likely import FLIPS
from firstprint.revisions.study.exhibits.results import Results
from firstprint.revisions.track_record import HELD, error_ratio, flipped, held

LONG, OTHER = "long US series", "other series"
LATER = "worst ratio at a later age"
PANDEMIC_RATIO, PANDEMIC_HELD = f"{labels.RMSE_RATIO}, 2020–21", f"{HELD}, 2020–21"
_PANDEMIC = ("2020", "2021")
_FEWEST_AT_AN_AGE = 40  # guesses, below which a ratio or a share is mostly chance
_CHANCES = (0, 0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 1)


def _ratios_by_age(replay: pd.DataFrame) -> pd.Series:
    ages = replay.groupby("months")
    ratios = {age: error_ratio(own) for age, own in ages if len(own) >= _FEWEST_AT_AN_AGE}
    return pd.Series(ratios, dtype=float)


def _row(replay: pd.DataFrame) -> dict[str, float]:
    calm, first = replay[replay["counts"]], replay[replay["releases"] == 0]
    calm_first, pandemic = first[first["counts"]], first[within(first.index, _PANDEMIC)]
    return {
        "first releases": len(calm_first),
        labels.RMSE_RATIO: error_ratio(calm_first),
        LATER: _ratios_by_age(calm[calm["releases"] > 0]).max(),
        HELD: held(calm_first).mean(),
        PANDEMIC_RATIO: error_ratio(pandemic),
        PANDEMIC_HELD: held(pandemic).mean(),
    }


def total_row(group: str) -> str:
    return f"All {group}"


def _by_series(group: str, replays: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    table = pd.DataFrame([_row(own) for own in replays.values()], list(replays))
    # The series' units differ, so errors cannot be pooled as hits can.
    pooled = pd.concat(own.set_axis(own.index.asfreq("D")) for own in replays.values())
    total = _row(pooled) | table[[labels.RMSE_RATIO, PANDEMIC_RATIO]].median().to_dict()
    return pd.concat(
        [table, pd.DataFrame([total | {LATER: table[LATER].max()}], [total_row(group)])]
    )


def _by_age(replays: list[pd.DataFrame]) -> pd.DataFrame:
    pooled = pd.concat(replays, ignore_index=True)
    ratios = pd.concat(map(_ratios_by_age, replays), axis=1)
    table = held(pooled).groupby(pooled["months"]).agg(["size", "mean"])
    table = table.set_axis(["guesses", HELD], axis=1)
    table["median ratio"], table["worst ratio"] = ratios.median(axis=1), ratios.max(axis=1)
    return table[table["guesses"] >= _FEWEST_AT_AN_AGE]


def _calibration(replays: list[pd.DataFrame]) -> pd.DataFrame:
    pooled = pd.concat(replays, ignore_index=True)
    pooled = pooled[pooled["published"] != 0].assign(flipped=flipped)
    names = [f"{low:.0%} to {high:.0%}" for low, high in pairwise(_CHANCES)]
    classes = pd.cut(pooled[FLIPS], _CHANCES, labels=names, include_lowest=True)
    return pooled.groupby(classes, observed=True).agg(
        guesses=(FLIPS, "size"), chance=(FLIPS, "mean"), flipped=("flipped", "mean")
    )


def _grouped(results: Results) -> dict[str, dict[str, pd.DataFrame]]:
    """By group and title. `counts` marks the periods that are not left out."""
    groups: dict[str, dict[str, pd.DataFrame]] = {LONG: {}, OTHER: {}}
    for name, outlook in results.guesses.items():
        replay = outlook.replay.assign(
            months=np.round(outlook.replay["days"] / MONTH).astype(int),
            counts=~within(outlook.replay.index, results.guess_settings["leave_out"]),
        )
        group = LONG if name in results.guess_settings["long_series"] else OTHER
        if replay["counts"].any():
            groups[group][results.title(name)] = replay
    return {group: replays for group, replays in groups.items() if replays}


def guess_tables(results: Results) -> list[Table]:
    if not (groups := _grouped(results)):
        return []
    counted = {g: [own[own["counts"]] for own in replays.values()] for g, replays in groups.items()}
    span = results.guess_settings["leave_out"]
    sample = f"Final means {next(iter(results.guesses.values())).final}."
    if span:
        sample += " The periods from {} to {} are left out.".format(*span)
    inputs = list(dict.fromkeys(results.series[name]["key"] for name in results.guesses))
    by_series = pd.concat(_by_series(group, replays) for group, replays in groups.items())
    by_age = pd.concat({g: _by_age(own) for g, own in counted.items()})
    by_chance = pd.concat({g: _calibration(own) for g, own in counted.items()})
    parts = {
        "likely_values": (
            "Likely final values in real time, by series",
            by_series.rename_axis("series"),
            "A ratio is the guess's root mean squared error over the published value's. Columns "
            "are for the day of the first release, unless they say otherwise. A group's row has "
            "the median ratio and the pooled share. The method was chosen on the long US series.",
        ),
        "likely_values_by_age": (
            "Likely final values in real time, by months since the first release",
            flat(by_age, "series, months"),
            "Shares are pooled over the series, and ratios are the series' median and worst.",
        ),
        "sign_flips": (
            "The stated chance that a sign flips, and how often it did",
            flat(by_chance, "series, stated chance"),
            "Pooled over series and ages.",
        ),
    }
    return [
        Table(
            name=name,
            title=title,
            rule="replay_guesses",
            inputs=inputs,
            frame=frame,
            digits=dict.fromkeys(frame.select_dtypes(float), 3),
            folded=name != "likely_values",
            note=f"{note} {sample}",
        )
        for name, (title, frame, note) in parts.items()
        if len(frame)
    ]
