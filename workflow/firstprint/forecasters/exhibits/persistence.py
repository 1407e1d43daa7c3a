"""Beyond the paper: the direct share and pass-through, their controls, and other countries."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from firstprint.forecasters.economies import ECONOMIES, ONLY
from firstprint.forecasters.exhibits.results import Panel, Results
from firstprint.forecasters.recovery import DIRECT, KRANE, PASS_THROUGH, WHOLE, Persistence
from firstprint.forecasters.share import MARGIN
from firstprint.forecasters.targets import Estimate
from firstprint.report.exhibits import Figure, Table
from firstprint.report.formats import listing
from firstprint.report.style import BLUE, GREY, INK, panels
from firstprint.sources.registry import WHOLE_OUTLOOK

_SHAPES = {
    "imf": "IMF",
    "spf": "SPF",
    "bank_of_england": "Bank of England",
    "blue_chip": "Blue Chip",
}
ENOUGH_PAIRS = 40
_NAMED, _EDGE = ("USA", "GBR", "DEU", "CHN", "IND"), (-1, 4)


def control(panel: Panel, measure: str) -> float:
    """In simulated forecasts of the panel's shape, the highest median without a permanent shock."""
    medians = panel.persistence.recovered.groupby("economy")[measure].median()
    return float(medians[[name for name, own in ECONOMIES.items() if not own.share]].max())


def if_all_stays(panel: Panel) -> float:
    """The median pass-through in simulated forecasts with only permanent shocks."""
    return float(panel.persistence.recovered.groupby("economy")[PASS_THROUGH].median()[ONLY])


def _row(measured: Persistence) -> dict[str, float]:
    row: dict[str, float] = {}
    for name, found in ((PASS_THROUGH, measured.pass_through), (DIRECT, measured.share)):
        known = found if isinstance(found, Estimate) else Estimate(np.nan, np.nan, np.nan, 0)
        row |= {name: known.value, f"{name}, 5%": known.low, f"{name}, 95%": known.high}
    return {"pairs of surveys": getattr(measured.pass_through, "pairs", 0)} | row


def _refusals(parts: Mapping[str, Persistence]) -> str:
    return " ".join(
        f"{name}: {found}"
        for name, measured in parts.items()
        for found in (measured.pass_through, measured.share)
        if isinstance(found, str)
    )


def share_table(shown: Sequence[Panel], suffix: str = "") -> Table:
    parts = {
        f"{panel.title}, {part}": measured
        for panel in shown
        for part, measured in panel.persistence.measures.items()
    }
    frame = pd.DataFrame.from_dict({name: _row(own) for name, own in parts.items()}, "index")
    return Table(
        name=f"permanent_shares{suffix}",
        title="Beyond the paper: pass-through and the direct share, early and late",
        rule="measure_persistence",
        inputs=list(dict.fromkeys(key for panel in shown for key in panel.inputs)),
        frame=frame.rename_axis("panel and sample"),
        digits=dict.fromkeys(frame.columns[1:], 2),
        note=f"A panel is split only if both parts have enough surveys. {_refusals(parts)}".strip(),
    )


def summary_table(shown: Sequence[Panel]) -> Table:
    rows = {}
    for panel in shown:
        found = _row(panel.measured)
        for measure, name in ((PASS_THROUGH, "pass-through"), (DIRECT, "permanent share")):
            rows[f"{panel.title}: {name}"] = {
                "Estimate": found[measure],
                "Lower end": found[f"{measure}, 5%"],
                "Upper end": found[f"{measure}, 95%"],
                "Control": control(panel, measure),
            }
    columns = ["Estimate", "Lower end", "Upper end", "Control"]
    refusals = _refusals({panel.title: panel.persistence.measures[WHOLE] for panel in shown})
    return Table(
        name="summary",
        title="How much of a surprise forecasters take to be permanent",
        rule="measure_persistence",
        inputs=list(dict.fromkeys(key for panel in shown for key in panel.inputs)),
        frame=pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("Forecasts"),
        digits=2,
        note="The ends are those of a 90% interval. "
        "The control is the same estimate on simulated forecasts of the same shape, from "
        "three economies with no permanent shock. It is the largest of their three medians. The "
        f"permanent share is the appendix's direct share. {refusals}".strip(),
    )


def recovery_table(results: Results) -> Table:
    shapes = {panel.title: panel.persistence.recovered for panel in results.panels}
    shapes |= {_SHAPES[name]: recovered for name, recovered in results.other_shapes.items()}
    rows = {}
    for shape, recovered in shapes.items():
        for economy, samples in recovered.groupby("economy", sort=False):
            rows[f"{shape}: {economy}"] = {"true share": ECONOMIES[economy].share} | {
                measure + suffix: samples[measure].quantile(level)
                for measure in (KRANE, DIRECT, PASS_THROUGH)
                for suffix, level in (("", 0.5), (", 10%", 0.1), (", 90%", 0.9))
            }
    frame = pd.DataFrame.from_dict(rows, "index").rename_axis("shape and economy")
    return Table(
        name="recovery",
        title="Simulated forecasts: what each measure makes of a known permanent share",
        rule="measure_persistence",
        frame=frame,
        digits=2,
        note=f"Medians of {len(samples)} samples, with their 10th and 90th "
        "percentiles. The forecasters are rational, know the quarter before the survey's, and add "
        "an error of 0.05 to each figure. A share is given for a panel only if it is within "
        f"{MARGIN} of the truth in every economy.",
    )


def long_panels(countries: pd.DataFrame) -> pd.DataFrame:
    return countries[countries["pairs"] >= ENOUGH_PAIRS]


def _countries_figure(countries: pd.DataFrame, note: str) -> Figure:
    shown = long_panels(countries)
    groups = shown.groupby("group")["value"]
    figure, (axes,) = panels(1, 1)
    figure.set_size_inches(7.2, 3.4)
    for place, (_, values) in enumerate(groups):
        # The golden ratio spreads the dots evenly, and the same way in every run.
        heights = place + 0.5 * (np.arange(len(values)) * 0.618 % 1) - 0.25
        dots = values.clip(*_EDGE).rename(lambda name: name[-4:-1])
        plain = ~dots.index.isin(_NAMED)
        axes.scatter(dots[plain], heights[plain], s=11, color=BLUE, alpha=0.6, linewidths=0)
        axes.vlines(values.median(), place - 0.25, place + 0.25, color=INK, linewidth=1.6)
        for number, (code, value) in enumerate(dots[~plain].sort_values().items()):
            side = (-1) ** number  # below and above in turn, so that names do not collide
            axes.scatter(value, place + 0.22 * side, s=16, color=INK, linewidths=0)
            axes.text(value, place + 0.37 * side, code, ha="center", va="center", size=7)
    for value, words in ((0, "made up"), (1, "stays")):
        axes.axvline(value, color=GREY, linewidth=0.6, linestyle="-")
        axes.text(value, 1.01, words, transform=axes.get_xaxis_transform(), ha="center", size=8)
    names = [f"{name.replace(' Developing', '')} ({len(own)})" for name, own in groups]
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.5, -0.55)
    axes.set_xlabel("expected change in the level of GDP four years on, for each point of surprise")
    return Figure(
        name="pass_through_by_country",
        title="Pass-through in the IMF's forecasts, by country",
        rule="compare_countries",
        inputs=[WHOLE_OUTLOOK],
        figure=figure,
        data=shown[["group", "value"]],
        note=f"Each dot is a country with at least {ENOUGH_PAIRS} pairs of surveys, and each bar a "
        f"median. A value beyond −1 or 4 is drawn there. {note}".strip(),
    )


def country_exhibits(countries: pd.DataFrame) -> list[Table | Figure]:
    skipped = countries.index[countries["skipped"] != ""]
    note = f"Skipped, for too few or broken rows: {listing(skipped)}." if len(skipped) else ""
    table = Table(
        name="pass_through_by_country",
        title="Beyond the paper: pass-through in the IMF's forecasts, by country",
        rule="compare_countries",
        inputs=[WHOLE_OUTLOOK],
        frame=countries.rename(columns={"value": PASS_THROUGH, "low": "5%", "high": "95%"}),
        digits={PASS_THROUGH: 2, "5%": 2, "95%": 2, "pairs": 0},
        note=f"Aggregates, such as the world, are left out. {note}".strip(),
        folded=True,
    )
    return [table] if long_panels(countries).empty else [_countries_figure(countries, note), table]
