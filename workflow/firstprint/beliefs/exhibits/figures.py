"""Figures 1 to 7 and A.1 to A.7, and the filter carried on to date."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from firstprint.beliefs import labels
from firstprint.beliefs.exhibits.results import Results, title
from firstprint.beliefs.fits import MONITORED, OF_PATHS
from firstprint.beliefs.model.paths import REPORTS
from firstprint.beliefs.model.variants import CERTAIN, MAIN, UNCERTAIN
from firstprint.beliefs.statistics import FALL, SETTLING
from firstprint.report.exhibits import Figure
from firstprint.report.style import (
    BAND,
    GREY,
    Recessions,
    legend_below,
    panels,
    plot_in_time,
    years,
)

_PRINTED = "at the printed estimates"


@dataclass(frozen=True, eq=False)
class _Panel:
    lines: pd.DataFrame
    units: str
    band: pd.DataFrame = field(default_factory=pd.DataFrame)
    level: float | None = None  # of a reference line


def _belief_panel(
    bands: pd.DataFrame,
    series: str,
    units: str,
    printed: pd.DataFrame | None,
    level: float | None = 0,
) -> _Panel:
    lines = pd.DataFrame(
        {"posterior median": bands["median", series]}
        | ({} if printed is None else {_PRINTED: printed[series]})
    )
    return _Panel(lines, units, bands.xs(series, axis=1, level=1)[["5%", "95%"]], level)


@dataclass(frozen=True, eq=False)
class _Painter:
    results: Results
    recessions: Recessions

    def draw(
        self,
        name: str,
        label: str,
        heading: str,
        content: Mapping[str, _Panel],
        *variants: str,
        columns: int = 1,
        note: str = "",
        of: Sequence[str] | None = OF_PATHS,
        greenbook: bool = False,
    ) -> Figure:
        figure, axes = panels(-(-len(content) // columns), columns, sharex=True)
        for panel, (caption, one) in zip(axes, content.items(), strict=True):
            # The filters' first swings would flatten the rest. The CSV file has them.
            skipped = SETTLING if of and one.lines.index.freqstr.startswith("M") else 0
            lines, band = one.lines.iloc[skipped:], one.band.iloc[skipped:]
            plot_in_time(panel, lines, one.units, self.recessions)
            for line in panel.lines:
                line.set_linewidth(1.0)
            if not one.band.empty:
                panel.fill_between(
                    years(band.index), *band.to_numpy().T, color=BAND, linewidth=0, label="90% band"
                )
            if one.level is not None:
                panel.axhline(one.level, color=GREY, linewidth=0.6, linestyle="-")
            panel.set_title(caption[0].upper() + caption[1:])
        if len({*(c for one in content.values() for c in one.lines)}) > 1 or any(
            len(one.band) for one in content.values()
        ):
            legend_below(figure)
        data = pd.concat(
            [
                pd.concat([one.lines, one.band], axis=1).add_prefix(f"{caption}: ")
                for caption, one in content.items()
            ],
            axis=1,
        )
        if of and self.results.summary.estimated is None:
            heading += f" ({_PRINTED})"
        return Figure(
            name=name,
            label=label,
            title=heading,
            **self.results.heading(*variants, of=of, greenbook=greenbook),
            figure=figure,
            data=data.rename_axis("period"),
            note=note,
        )

    def fit(self, variant: str, series: str) -> _Panel:
        summary = self.results.summary
        path = (
            summary.estimated.fits[variant].bands["median"]
            if summary.estimated
            else summary.printed_paths[variant]
        )
        lines = {"actual": summary.observed[variant][series], "model": path[series]}
        return _Panel(pd.DataFrame(lines), "percent")

    def fit_and_errors(self, number: int, variant: str, series: str) -> Figure:
        top = self.fit(variant, series)
        errors = _Panel(
            (top.lines["actual"] - top.lines["model"]).to_frame("actual"),
            "percentage points",
            level=0,
        )
        what = "the Fed's control" if series == "inflation" else "the Fed's forecast"
        return self.draw(
            f"{series}_{variant}",
            f"Figure {number}",
            f"Actual {series} and {what}, {title(variant)}",
            {series: top, "actual less model": errors},
            variant,
            of=[labels.INFLATION_RMSE if series == "inflation" else labels.UNEMPLOYMENT_RMSE],
            note="The model's line is the posterior median. " * bool(self.results.summary.estimated)
            + "Each figure has its own scale, and leaves out the first two years.",
        )

    def beliefs(
        self, name: str, label: str, heading: str, series: str, units: str, level: float = 0
    ) -> list[Figure]:
        estimated, printed = self.results.summary.estimated, self.results.summary.printed_paths
        content = {
            v: _belief_panel(estimated.fits[v].bands, series, units, printed[v], level)
            if estimated
            else _Panel(printed[v][series].to_frame(_PRINTED), units, level=level)
            for v in MAIN
        }
        of = [FALL] if series == "trade-off" else OF_PATHS
        return [
            self.draw(
                name + suffix, label, heading, {title(v): content[v] for v in part}, *part, of=of
            )
            for suffix, part in self.results.groups(*MAIN).items()
        ]

    def check(self, number: int, variant: str) -> Figure:
        content = {series: self.fit(variant, series) for series in ("inflation", "unemployment")}
        return self.draw(
            variant,
            f"Figure A.{number}",
            f"Control and forecasts without data uncertainty: {title(variant)}",
            content,
            variant,
            of=OF_PATHS[:2],
            columns=2,
        )


def forecasts_figure(results: Results, recessions: Recessions) -> Figure:
    paint, variants = _Painter(results, recessions), next(iter(results.groups(*MAIN).values()))
    content = {title(variant): paint.fit(variant, "unemployment") for variant in variants}
    return paint.draw(
        "forecasts",
        "",
        "Unemployment, and the Fed's forecast of it a month before",
        content,
        *variants,
        columns=len(variants),
        of=[labels.UNEMPLOYMENT_RMSE],
        note="Each panel has its own scale." * (len(variants) > 1),
    )


def main_figures(results: Results, recessions: Recessions) -> list[Figure]:
    paint = _Painter(results, recessions)
    fits = [(variant, series) for variant in MAIN for series in ("inflation", "unemployment")]
    estimated = results.summary.estimated
    bias = ({"posterior median": estimated.bias} if estimated else {}) | {
        _PRINTED: results.summary.printed_bias
    }
    return [
        *(paint.fit_and_errors(number, *fit) for number, fit in enumerate(fits, 1)),
        *paint.beliefs(
            "trade_off",
            "Figure 5",
            "The trade-off that the Fed believed in: the sum of the coefficients on inflation",
            "trade-off",
            "points of unemployment",
        ),
        paint.draw(
            "bias",
            "Figure 6",
            "The bias from ignoring data uncertainty",
            {
                "the bias in the estimated drift of beliefs": _Panel(
                    pd.DataFrame(bias), "% of the shock's size"
                )
            },
            *MAIN,
            of=MONITORED,
            note="The paper does not give the formula behind its figure; docs/beliefs.md has ours.",
        ),
        *paint.beliefs(
            "constant",
            "Figure 7",
            "The believed constant of the Phillips curve",
            "constant",
            "points of unemployment",
        ),
    ]


def appendix_figures(results: Results, recessions: Recessions) -> list[Figure]:
    paint, summary = _Painter(results, recessions), results.summary
    errors = {
        name if name == "Greenbook" else title(name): _Panel(
            column.to_frame("error"), "percentage points", level=0
        )
        for name, column in summary.greenbook_errors.items()
    }
    return [
        paint.draw(
            "greenbook",
            "Figure A.1",
            "Quarterly errors in forecasting unemployment",
            errors,
            *MAIN,
            of=[labels.UNEMPLOYMENT_RMSE],
            greenbook=True,
        ),
        paint.draw(
            "later_reports",
            "Figure A.2",
            "Forecasts of the later reports of unemployment",
            {r: paint.fit(UNCERTAIN, r) for r in REPORTS[1:]},
            UNCERTAIN,
            of=[labels.UNEMPLOYMENT_RMSE],
            columns=2,
        ),
        *(
            paint.check(number, variant)
            for number, variant in enumerate(("current_cpi", "preliminary", "modified"), 3)
            if summary.estimated
        ),
        *paint.beliefs(
            "stability",
            "Figure A.6",
            "The largest root of the believed Phillips curve",
            labels.LARGEST_ROOT,
            "modulus",
            level=1,
        ),
        paint.draw(
            "rolling_var",
            "Figure A.7",
            "The largest root in rolling VARs on final data",
            {"unemployment equation, by window": _Panel(summary.rolling_roots, "modulus", level=1)},
            CERTAIN,
            of=None,
        ),
    ]


def to_date_figure(results: Results, recessions: Recessions) -> Figure:
    summary = results.estimated
    bands = summary.latest_bands
    actual = summary.latest_observed
    spliced = summary.months_without_cpi
    content = {"trade-off": _belief_panel(bands, "trade-off", "points of unemployment", None)}
    for series in ("inflation", "unemployment"):
        content[series] = _Panel(
            pd.DataFrame({"posterior median": bands["median", series], "actual": actual[series]}),
            "percent",
        )
    note = (
        "Estimates are those of the paper's sample. The filter diverges for "
        f"{summary.latest_diverged:.0%} of the draws."
    )
    if gaps := list(actual.index[actual["unemployment"].isna()].astype(str)):
        note += f" No unemployment was released for {', '.join(gaps)}; the filter steps over it."
    if len(spliced):
        note += (
            f" In {len(spliced)} months without a CPI on file, from {spliced[0]}, inflation moves "
            "with the PCE index."
        )
    return _Painter(results, recessions).draw(
        "to_date",
        "",
        "Beyond the paper: the model with data uncertainty, carried on to date",
        content,
        UNCERTAIN,
        note=note,
    )
