"""Sections 4.1.4 and 4.5.1: timing, decision rules and beliefs."""

import pandas as pd

from firstprint.report.exhibits import Figure, Scoring, Table
from firstprint.report.style import BAND, BLUE, INK, legend_below, panels, plot_columns, zero_line
from firstprint.welfare import labels
from firstprint.welfare.decisions import GOOD_NEWS, Decisions, steepening

_TIMING = {
    "Start": "Capital k and\nlast quarter's\nproductivity\nare known",
    "Announcement": "The agency\nannounces\nproductivity",
    "Choice": "Consumption\nand hours\nare chosen",
    "Production": "Wages and rents\nreveal true\nproductivity",
    "End": "Investment is\nwhat the\nbudget leaves",
}


def timing_figure() -> Figure:
    figure, (axes,) = panels()
    figure.set_figheight(1.7)
    axes.annotate("", (4.55, 0), (-0.5, 0), arrowprops={"arrowstyle": "->", "color": INK})
    for position, (step, text) in enumerate(_TIMING.items()):
        axes.plot(position, 0, "o", color=BAND, markeredgecolor=INK)
        axes.text(position, 0.15, step, ha="center", weight="bold")
        axes.text(position, -0.15, text, ha="center", va="top")
    axes.set(xlim=(-0.55, 4.6), ylim=(-1, 0.45))
    axes.set_axis_off()
    data = pd.DataFrame({"event": _TIMING}).replace("\n", " ", regex=True).rename_axis("step")
    return Figure(
        name="timing",
        label="Figure 4.1",
        title="Timing within a quarter",
        rule="present_welfare",
        figure=figure,
        data=data,
    )


def _rules_figure(decisions: Decisions) -> Figure:
    rules = pd.concat(decisions.by_signal, axis=1).swaplevel(axis=1)
    gaps = 100 * (decisions.by_signal["revisions"] / decisions.by_signal["benchmark"] - 1)
    shown = ["consumption", "hours", "investment"]
    figure, axes = panels(2, 3, sharex=True)
    figure.set_figheight(4.3)
    signal, benchmark = 100 * gaps.index, decisions.by_signal["benchmark"]
    for top, bottom, name in zip(axes[:3], axes[3:], shown, strict=True):
        top.plot(signal, 100 * (benchmark[name] / benchmark[name].iloc[len(signal) // 2] - 1))
        top.set_title(name.capitalize())
        bottom.plot(signal, gaps[name], color=BLUE)
        zero_line(top)
        zero_line(bottom)
    axes[0].set_ylabel("without revisions,\n% from normal")
    axes[3].set_ylabel("with revisions,\n% from the line above")
    axes[4].set_xlabel("estimated productivity, % from its mean")
    return Figure(
        name="decision_rules",
        label="Figure 4.5.1",
        title="Choices at a normal capital stock, and how doubt about the data changes them",
        rule="solve_welfare",
        figure=figure,
        data=rules.set_axis([", ".join(column) for column in rules.columns], axis=1),
        note="The top row shows the household that sees the truth. The bottom row shows how the "
        "doubting household differs from it, on a scale of its own.",
    )


def decision_figures(decisions: Decisions) -> list[Figure]:
    change = 100 * (decisions.by_doubt / decisions.by_doubt.iloc[0] - 1)[["consumption", "hours"]]
    by_doubt, axes = panels(1, 2)
    for panel, name in zip(axes, change, strict=True):
        plot_columns(panel, change[[name]], "% above the economy without revisions")
        panel.set(title=name.capitalize(), xlabel="standard deviation of the revision")
        zero_line(panel)
    beliefs, axes = panels(1, 2, sharey=True)
    for panel, (name, densities) in zip(axes, decisions.densities.items(), strict=True):
        plot_columns(panel, densities, "density")
        panel.set_title(name.capitalize())
    legend_below(beliefs)
    densities = pd.concat(
        [frame.add_prefix(f"{when}, ") for when, frame in decisions.densities.items()], axis=1
    )
    given = f"a filtered signal {GOOD_NEWS} above its mean"
    return [
        _rules_figure(decisions),
        Figure(
            name="decisions_by_doubt",
            label="Figure 4.5.2",
            title=f"Choices at k = 1 and {given}, as σ_r grows",
            rule="solve_welfare",
            figure=by_doubt,
            data=change,
        ),
        Figure(
            name="conditional_distributions",
            label="Figure 4.5.3",
            title=f"Beliefs about productivity, given {given}",
            rule="solve_welfare",
            figure=beliefs,
            data=densities,
        ),
    ]


def slopes_table(decisions: Decisions) -> Table:
    """The paper's verbal claims about these figures."""
    steeper = steepening(decisions.by_signal)
    level = 100 * (decisions.by_doubt.iloc[-1] / decisions.by_doubt.iloc[0] - 1)
    gap = 100 * (decisions.by_doubt["hours"] / decisions.by_doubt["hours"].iloc[0] - 1).abs()
    claims = {
        labels.FLATTER: -steeper["consumption"],
        "the hours rule is steeper": steeper["hours"],
        "the investment rule is steeper": steeper["investment"],
        "after good news, consumption is lower": -level["consumption"],
        "after good news, hours are higher": level["hours"],
        "the gap is larger at low σ_r": gap.iloc[1 : len(gap) // 2].max() - gap.iloc[-1],
    }
    sizes = pd.Series(claims).rename_axis("with revisions")
    return Table(
        name="decision_claims",
        label="Section 4.5.1",
        title="How doubt changes the rules",
        rule="solve_welfare",
        frame=pd.DataFrame({"holds": sizes > 0, labels.HOW_MUCH: sizes}),
        scoring=Scoring("published parameters"),
        note="Only the signs are scored. Levels are at σ_r = σ_ε. The last row compares hours "
        "there and at half that σ_r or less.",
    )
