"""Figures of one series."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from firstprint.renamed import keep_names
from firstprint.report.exhibits import Figure
from firstprint.report.style import (
    BAND,
    BLUE,
    GREY,
    INK,
    Recessions,
    label_years,
    legend_below,
    mark_time,
    panels,
    plot_columns,
    plot_in_time,
    years,
    zero_line,
)
from firstprint.revisions import labels
from firstprint.revisions.analysis import Analysis
from firstprint.revisions.exhibits.verdicts import UNITS
from firstprint.revisions.judging import period_list
from firstprint.revisions.measures import revisions_between
from firstprint.revisions.nowcasts import BEATS, FAN_MODEL
from firstprint.vintages.periods import PERIODS_A_YEAR

_MOST_CELLS_A_SIDE, _HORIZONS = 250, 40


def _spread(count: int, most: int) -> np.ndarray:
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(int))


def _fit_usual_range(axes: Axes, table: pd.DataFrame, extreme: pd.PeriodIndex) -> str:
    """Scale to all but the extreme periods, mark those at the edge, and return a note on them."""
    usual = table[~table.index.isin(extreme)].to_numpy(float)
    if len(usual) == len(table) or np.isnan(usual).all() or not np.nanmin(usual) < np.nanmax(usual):
        return ""
    margin = 0.12 * (np.nanmax(usual) - np.nanmin(usual))
    low, high = np.nanmin(usual) - margin, np.nanmax(usual) + margin
    axes.set_ylim(low, high)
    for line in axes.lines:  # a line stops short of a value that is beyond the scale
        if (values := np.asarray(line.get_ydata(), float)).size == len(table):
            line.set_ydata(np.where((values < low) | (values > high), np.nan, values))
    above, below = (table > high).any(axis=1), (table < low).any(axis=1)
    for beyond, edge, marker in ((above, high, "^"), (below, low, "v")):
        time = years(table.index[beyond])
        axes.scatter(time, [edge] * time.size, 22, INK, marker=marker, clip_on=False, zorder=5)
    if not (off := above | below).any():
        return ""
    return f" Triangles mark {period_list(table.index[off])}, beyond the scale."


def revision_panels(
    analyses: Mapping[str, Analysis],
    units: Mapping[str, str],
    recessions: Mapping[str, Recessions],
    remark: str = "",
) -> Figure:
    """A panel for each series, by title."""
    figure, axes = panels(-(-len(analyses) // 2), min(2, len(analyses)))
    series, clipped = {}, False
    for panel, (title, analysis) in zip(axes, analyses.items(), strict=False):
        revision = series[title] = analysis.revisions["revision"]
        shown = (
            revision.reindex(analysis.vintages.periods)
            .loc[revision.index[0] : revision.index[-1]]
            .to_frame()
        )
        plot_in_time(panel, shown, units.get(title, UNITS[analysis.transform]), recessions[title])
        panel.lines[0].set_linewidth(0.7)
        panel.set_title(title[:50])
        zero_line(panel)
        clipped |= bool(_fit_usual_range(panel, shown, analysis.extreme))
    for unused in axes[len(analyses) :]:
        unused.remove()
    data = pd.concat(
        {title: s.set_axis(s.index.astype(str)) for title, s in series.items()}, names=["series"]
    )
    return Figure(
        name="revision_series",
        title="The revision series",
        figure=figure,
        data=data.to_frame(),
        note=f"Revisions run {next(iter(analyses.values())).comparison}."
        + " Triangles mark extreme periods, beyond the scale." * clipped
        + remark,
    )


def vintages_overlaid(analysis: Analysis, recessions: Recessions) -> Figure:
    """The years around the largest revision, as successive vintages told them."""
    vintages, per_year = analysis.vintages, PERIODS_A_YEAR[analysis.vintages.freq[0]]
    sizes = analysis.revisions["revision"].abs()[~analysis.revisions.index.isin(analysis.extreme)]
    centre = vintages.periods.get_loc(sizes.idxmax()) if len(sizes) else len(vintages.periods) - 1
    first, last = max(vintages.first_vintage[centre], 0), len(vintages.dates) - 1
    later = vintages.position(
        pd.DatetimeIndex([vintages.dates[first] + pd.DateOffset(years=n) for n in (1, 3, 10)])
    )
    reach = max(3 * per_year, 8)
    table = pd.DataFrame(
        {
            f"{vintages.dates[p]:%Y-%m-%d}": vintages.values_in(int(p))
            for p in np.unique([first, *later, last])
        }
    ).iloc[max(centre - reach, 0) : centre + reach]
    figure, (axes,) = panels()
    plot_in_time(axes, table, UNITS[analysis.transform], recessions)
    legend_below(figure, 5)
    clipped = _fit_usual_range(axes, table, analysis.extreme)
    return Figure(
        name="vintages",
        title="Vintages overlaid, around the largest revision"
        + " of ordinary times" * bool(len(analysis.extreme)),
        figure=figure,
        data=table,
        note=f"Each line is one vintage.{clipped}",
    )


def first_against_latest(analysis: Analysis, recessions: Recessions) -> Figure:
    table = revisions_between(analysis.vintages)[["initial", "final"]].set_axis(
        [labels.FIRST_RELEASE, labels.LATEST_VALUE], axis=1
    )
    table = table.drop(analysis.left_out, errors="ignore")
    figure, (history, scatter) = panels(1, 2, width_ratios=[2, 1])
    plot_in_time(
        history,
        table.reindex(analysis.vintages.periods).loc[table.index[0] :],
        UNITS[analysis.transform],
        recessions,
    )
    for line in history.lines:
        line.set_linewidth(0.8)
    scatter.scatter(
        table[labels.FIRST_RELEASE],
        table[labels.LATEST_VALUE],
        s=7,
        color=BLUE,
        alpha=0.6,
        linewidths=0,
        rasterized=len(table) > 2000,
    )
    scatter.axline((table.iloc[0, 0],) * 2, slope=1, color=GREY, linewidth=0.8)
    scatter.set(xlabel=labels.FIRST_RELEASE, ylabel=labels.LATEST_VALUE)
    if clipped := _fit_usual_range(history, table, analysis.extreme):
        scatter.set(xlim=history.get_ylim(), ylim=history.get_ylim())
    legend_below(figure)
    return Figure(
        name="first_and_latest",
        title="First release against latest value",
        figure=figure,
        data=table,
        note=f"Points on the diagonal were not revised.{clipped}",
    )


def revision_triangle(analysis: Analysis) -> Figure:
    vintages = analysis.vintages
    released = np.flatnonzero(vintages.first_vintage >= 0)
    rows = released[_spread(released.size, _MOST_CELLS_A_SIDE)]
    columns = _spread(len(vintages.dates), _MOST_CELLS_A_SIDE)
    values = vintages.changes.at(vintages.periods.asi8[rows, None], columns)
    table = pd.DataFrame(
        values - vintages.release(1).to_numpy()[rows, None],
        vintages.periods[rows],
        vintages.dates[columns],
    )
    sizes = table.abs().to_numpy()
    figure, (axes,) = panels()
    figure.set_figheight(4.2)
    ceiling = (
        np.nanquantile(
            sizes[~(table.index.isin(analysis.extreme) | table.index.isin(analysis.left_out))], 0.98
        )
        or None
    )
    mesh = axes.pcolormesh(
        years(table.columns),
        years(table.index),
        sizes,
        cmap="YlGnBu",
        vmin=0,
        vmax=ceiling,
        rasterized=True,
    )
    figure.colorbar(mesh, label=UNITS[analysis.transform], extend="max")
    axes.set(xlabel="vintage", ylabel="period")
    for axis in (axes.xaxis, axes.yaxis):
        label_years(axis)
    axes.invert_yaxis()
    return Figure(
        name="triangle",
        title="The revision triangle: distance from the first release",
        figure=figure,
        data=table.set_axis(table.columns.strftime("%Y-%m-%d"), axis=1),
        note="A vertical edge is a vintage that revised many periods. At most "
        f"{_MOST_CELLS_A_SIDE} evenly spaced periods and vintages are drawn.",
    )


def size_by_horizon(analysis: Analysis) -> Figure:
    vintages = analysis.vintages
    count = max(2, min(_HORIZONS, len(vintages.dates) // 2))
    releases = pd.DataFrame({n: vintages.release(n) for n in range(1, count + 1)}).drop(
        analysis.left_out
    )
    releases = releases[~releases.index.isin(analysis.extreme)]
    gaps = releases.sub(releases[1], axis=0).dropna(subset=[count]).abs()
    table = pd.DataFrame(
        {
            labels.MEAN_ABSOLUTE: gaps.mean(),
            "root mean square": (gaps**2).mean() ** 0.5,
            "median absolute": gaps.median(),
        }
    )
    figure, (axes,) = panels()
    plot_columns(axes, table.rename_axis("release"), UNITS[analysis.transform])
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    legend_below(figure)
    return Figure(
        name="size_by_horizon",
        title="Size of the revision since the first release",
        figure=figure,
        data=table.rename_axis("release"),
        note="Over the periods that have all of these releases"
        + (f", without {period_list(analysis.extreme)}." if len(analysis.extreme) else "."),
    )


def nowcast_fan(analysis: Analysis, recessions: Recessions) -> Figure:
    table, about = analysis.nowcasts.recent[FAN_MODEL], analysis.nowcasts.comparison.loc[FAN_MODEL]
    figure, (axes,) = panels()
    time = years(table.index)
    for coverage, color in ((90, BAND), (68, "#86aed6")):
        axes.fill_between(
            time,
            table[f"lower {coverage}"],
            table[f"upper {coverage}"],
            color=color,
            linewidth=0,
            label=f"{coverage}% band",
        )
    axes.plot(time, table["nowcast"], color=INK, label="the model's nowcast")
    axes.plot(
        time,
        table["first"],
        "o",
        color=INK,
        markerfacecolor="white",
        markersize=4,
        label=labels.FIRST_RELEASE,
    )
    axes.set_ylabel(UNITS[analysis.transform])
    mark_time(axes, recessions)
    legend_below(figure)
    clipped = _fit_usual_range(
        axes, table[["first", "lower 90", "upper 90"]], analysis.extreme.union(analysis.left_out)
    )
    record = "has clearly beaten" if about[BEATS] else "has not clearly beaten"
    return Figure(
        name="nowcast",
        title="The likely final value of recent periods",
        figure=figure,
        data=table,
        warning="" if about["converged"] else "The fit did not converge.",
        note=f"{FAN_MODEL}. Final means {about[labels.FINAL_VALUE]}. In real time it {record} the "
        "first release. The newest period's bands are as wide as past real-time errors, and the "
        f"model narrows them for older periods.{clipped}",
    )


def data_figures(analysis: Analysis, recessions: Recessions) -> list[Figure]:
    is_dated = analysis.vintages.dated
    figures = [vintages_overlaid(analysis, recessions)] if is_dated else []
    if (
        analysis.has_verdicts
        and len(revisions_between(analysis.vintages).index.difference(analysis.left_out)) > 1
    ):
        figures.append(first_against_latest(analysis, recessions))
        figures += [revision_triangle(analysis), size_by_horizon(analysis)] if is_dated else []
    return figures


def model_figures(analysis: Analysis, recessions: Recessions) -> list[Figure]:
    return [nowcast_fan(analysis, recessions)] if FAN_MODEL in analysis.nowcasts.recent else []


def series_figures(analysis: Analysis, recessions: Recessions) -> list[Figure]:
    return data_figures(analysis, recessions) + model_figures(analysis, recessions)


keep_names(
    __name__,
    retold="revisions.study.exhibits.retold.retold",
    most_revised="revisions.study.exhibits.retold.most_revised",
)
