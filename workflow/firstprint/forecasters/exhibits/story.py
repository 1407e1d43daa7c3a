"""The forecasters study for a reader who lacks the paper."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from firstprint.forecasters.exhibits.results import Panel, Results
from firstprint.report.context import Context
from firstprint.report.exhibits import Table
from firstprint.report.formats import listing
from firstprint.report.papers import KRANE
from firstprint.report.story import Block, Equation, Shown, Story

_QUESTION = (
    "When GDP comes in below what was expected, a forecaster must decide whether the loss will be "
    "made up or is gone for good. Spending depends on the answer, since people cut back far more "
    "for a lasting loss of income. Nobody states that belief in a survey. But it shows in how "
    "forecasters change their forecasts for later years. Krane reads it from the Blue Chip survey "
    "of US professional forecasters."
)
_MODEL: list[Block] = [
    "In this section a revision is a change in a forecast, from one half-year's survey to the "
    "next. The revision to growth k half-years ahead has four sources:",
    Equation(
        "r_t (k) = (rho_k - rho_(k-1)) thin u_t + (theta_k - theta_(k-1)) thin e_t + w_t + v_t (k)."
    ),
    "The transitory shock u moves the level of GDP by ρ_k after k half-years, where ρ starts at "
    "one, may rise, and is zero at the longest horizon. The permanent shock e moves it by θ_k, "
    "which starts at one and need not fade. The shock w changes long-run growth, and v is an "
    "error in measuring the forecast. A transitory loss must be followed by faster growth, and a "
    "permanent loss need not be, so the pattern across horizons tells them apart. We fit the "
    "model by maximum likelihood, and report the permanent shock's share in the variance of "
    "surprises:",
    Equation('"permanent share" = sigma_e^2 / (sigma_e^2 + sigma_u^2).'),
]
_MOST_NAMED = 4


def _name(panel: Panel) -> str:
    return "US Survey of Professional Forecasters (SPF)" if panel.name == "spf" else panel.title


def _fitted(results: Results, context: Context) -> list[Panel]:
    real = [panel for panel in results.panels if not context.is_simulated(panel.inputs)]
    return [panel for panel in real if panel.analysis.fit.converged]


def summary_table(results: Results, context: Context) -> Table:
    panels, printed = _fitted(results, context), results.printed
    rows: dict[str, Sequence[object]] = {
        "Blue Chip, as Krane prints it": [None, printed.permanent_share, np.nan, np.nan]
    }
    for panel in panels:
        fit = panel.analysis.fit
        rows[_name(panel)] = [len(fit.shocks), fit.permanent_share, *panel.interval()]
    columns = ["Surveys", "Permanent share", "90% interval, from", "to"]
    return Table(
        name="summary",
        title="How much of a surprise forecasters take to be permanent",
        rule="bootstrap_forecasters",
        inputs=[panel.inputs[0] for panel in panels],
        frame=pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("Forecasts"),
        digits=dict.fromkeys(columns, 2) | {columns[0]: 0},
        note="The interval comes from a bootstrap, which refits the model to resampled surveys.",
    )


def story(results: Results, context: Context, models_figure: str) -> Story:
    """`models_figure` names the figure of the one-variable models of GDP."""
    panels, printed = _fitted(results, context), results.printed.permanent_share
    found: list[Block] = [Shown("tables/summary")]
    summary, meaning = "", list[Block]()
    if panels:
        shares = listing(
            f"{panel.analysis.fit.permanent_share:.0%} for the {_name(panel)}"
            for panel in panels[:_MOST_NAMED]
        )
        summary = (
            "The share of the variance of surprises in GDP that forecasters take to be permanent "
            f"is estimated at {shares}."
        )
        lacking = (
            "The Blue Chip forecasts are proprietary, so we apply Krane's method to public ones. "
        ) * (not any(panel.is_blue_chip for panel in panels))
        found.insert(0, f"{lacking}{summary} His estimates give {printed:.0%} (@tables/summary).")
        clear = [f"the {panel.title}" for panel in panels if panel.interval()[0] > 0.5]
        most = all(panel.analysis.fit.permanent_share > 0.5 for panel in panels)
        meaning.append(
            "Here, as in Krane, more of a surprise is put down to the permanent shock than to the "
            "transitory one. If the public reasons likewise, a weak quarter lowers expected "
            "income for years to come, and so lowers spending by more than a passing loss would. "
            * most
            + f"The whole interval lies above one half for {listing(clear, 'none of them')}."
        )
    found += [
        f"Krane also asks whether forecasters behave like simple statistical models of GDP. "
        f"@figures/{models_figure} compares their responses with those of two such models, fitted "
        "to US GDP alone. One (Beveridge-Nelson) has a single shock, whose lasting effect is "
        "its permanent part and the rest its transitory part. The other (unobserved components) "
        "has separate shocks to a trend and a cycle. In both, the permanent effect arrives in "
        "full at once, by construction. The forecasters' may build up over time.",
        Shown(
            f"figures/{models_figure}",
            "How much the expected level of GDP changes after a typical transitory shock and a "
            "typical permanent one, for forecasters and for two statistical models.",
        ),
    ]
    return Story(
        summary=[summary],
        question=[_QUESTION],
        model=_MODEL,
        results=found,
        meaning=meaning,
        limits=[
            "No public survey has the shape of Blue Chip's. We spread annual forecasts over "
            "half-years and choose what counts as the long run, and other choices would give other "
            "shares."
        ],
        reference=KRANE,
    )
