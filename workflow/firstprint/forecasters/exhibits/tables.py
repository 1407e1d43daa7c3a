"""Tables 1 to 5, and those beyond the paper."""

import numpy as np
import pandas as pd
from scipy.stats import chi2

from firstprint.forecasters import labels
from firstprint.forecasters.analysis import MAIN
from firstprint.forecasters.comparison import BQ, CK, revision_sizes
from firstprint.forecasters.decomposition import Process
from firstprint.forecasters.exhibits.results import Panel, Results
from firstprint.forecasters.panel import half_of
from firstprint.report.exhibits import Scoring, Table
from firstprint.report.formats import listing

_SIZES = ["total", "transitory", "permanent", "total, growth only"]
_PAPER_DRAWS = 5000
_NEED_ACTIVITY = [
    *(labels.WEAK_SURVEYS, "R² of u on the CFNAI", "R² of e on the threshold alone"),
    *("e on a positive threshold", "its p"),
    *(f"correlation with {name}'s revision" for name in (BQ, CK)),
]


def _by_horizon(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.rename(index=str).rename_axis("k")


def _variances(process: Process) -> list[float]:
    return [process.var_u, process.var_e, process.var_w, process.cov_ew, process.permanent_share]


def rationality_table(panel: Panel) -> list[Table]:
    values, errors = map(_by_horizon, panel.analysis.rationality)
    if values.empty:
        return []
    values, errors = (table.reindex(list("01234")) for table in (values, errors))
    count = len(panel.analysis.forecasts)
    return [
        Table(
            **panel.heading("errors", "Table 1", "Forecast errors against third releases"),
            frame=values,
            errors=errors,
            digits=2,
            scoring=panel.scoring(
                "later vintage",
                share=(values * 0).assign(RMSE=np.sqrt(2 / count)),
                error_share=2 / np.sqrt(count),
            ),
            note="Actual growth on a + b times the forecast; p is for a = 0 and b = 1, with "
            "Newey-West errors at k + 1 lags.",
        )
    ]


def process_tables(panel: Panel) -> list[Table]:
    fit, refits = panel.analysis.fit, panel.refits()
    responses, surveys = _by_horizon(fit.responses()), panel.analysis.revisions[MAIN].index
    errors = pd.DataFrame(
        panel.spread(lambda p: p.responses().to_numpy()), responses.index, responses.columns
    )
    names = pd.Index(["σ_u²", "σ_e²", "σ_w²", "θ_lr", "permanent share"], name="shock")
    variances, variance_errors = (
        pd.DataFrame({"value": x}, names) for x in (_variances(fit), panel.spread(_variances))
    )
    noise = 2 * np.sqrt(1 / len(refits) + 1 / _PAPER_DRAWS)
    note = (
        f"{len(surveys)} revisions, {surveys[0]} to {surveys[-1]}. {fit.starts_at_best} of "
        f"{fit.maxima.size} starts reach this maximum. At a boundary: "
        f"{listing(fit.boundary, 'nothing')}. Errors are half the central 68% of {len(refits):,} "
        f"bootstrap refits, of which {refits.count(None)} did not converge."
    )
    return [
        Table(
            **panel.heading(
                "responses", "Table 2", "Responses to the shocks", "bootstrap_forecasters"
            ),
            frame=responses,
            errors=errors.where(errors > 0),
            digits=2,
            scoring=panel.scoring(error_share=noise),
            note=note,
        ),
        Table(
            **panel.heading(
                "variances", "Table 2", "Variances of the shocks", "bootstrap_forecasters"
            ),
            frame=variances,
            errors=variance_errors,
            scoring=panel.scoring(error_share=noise),
            note="The permanent share is σ_e² over σ_e² + σ_u². Its 90% interval is {:.2f} to "
            "{:.2f}.".format(*panel.interval()),
        ),
        Table(
            **panel.heading(
                "decomposition", "Table 3", "Variance of the revision to the level, and its shares"
            ),
            frame=_by_horizon(fit.variance_decomposition()),
            digits=2,
            scoring=panel.scoring(),
        ),
    ]


def printed_decomposition(results: Results) -> Table:
    printed = results.printed
    return Table(
        name="decomposition_printed",
        label="Table 3",
        title="Variance of the revision to the level, and its shares, from the printed Table 2",
        rule="present_forecasters",
        frame=_by_horizon(printed.decomposition().assign(v=printed.measurement_shares)),
        digits=2,
        scoring=Scoring("published parameters", _by_horizon(printed.rounding())),
        note="Table 2 omits the measurement variances, so their printed shares are taken as "
        "given. It prints σ_w² and θ_lr to one digit, which makes the tolerances wide.",
    )


def regression_tables(panel: Panel, results: Results) -> list[Table]:
    analysis, quoted = panel.analysis, panel.analysis.quoted.copy()
    own = analysis.revisions[MAIN][0]
    for name in (BQ, CK):
        if panel.is_american and (model := results.comparison.fits.get((name, True))):
            quoted[f"correlation with {name}'s revision"] = own.set_axis(half_of(own.index)).corr(
                model.revisions
            )
    sizes = np.sqrt(
        [
            analysis.fit.variance_decomposition().at[0, "variance"],
            analysis.fit.var_u / 4,
            analysis.fit.var_e / 4,
        ]
    )
    tables = [
        Table(
            **panel.heading("quoted", "Sections 2 to 5", "Results that the text quotes"),
            frame=quoted.reindex(quoted.index.union(_NEED_ACTIVITY, sort=False))
            .to_frame("value")
            .rename_axis("result"),
            note="An empty cell needs US data that this panel lacks, or more surveys.",
            digits=2,
            scoring=panel.scoring(),
            folded=True,
        ),
        Table(
            **panel.heading("sizes", "Table 5", "Standard deviations of the k = 0 revision"),
            frame=pd.DataFrame([sizes], pd.Index(["forecasters"], name="model"), _SIZES[:3]),
            digits=2,
            scoring=panel.scoring(),
        ),
    ]
    if analysis.regressions.empty:
        return tables
    activity = Table(
        **panel.heading(
            "activity", "Table 4", "The k = 0 revision on the last error and on current activity"
        ),
        frame=analysis.regressions.reindex(
            columns=[
                f"{shock}{form}" for shock in ("total", "u", "e") for form in ("", ", threshold")
            ]
        ),
        digits=2,
        scoring=panel.scoring(basis="later vintage"),
        note="The total is a revision to the level; u and e are at annual rates. The CFNAI is "
        "today's vintage.",
    )
    return [activity, *tables]


def comparison_tables(results: Results) -> list[Table]:
    comparison, rows, errors = results.comparison, {}, {}
    for has_activity in (False, True):
        for model in comparison.lags.index:
            if fit := comparison.fits.get((model, has_activity)):
                name = model + ", with CFNAI" * has_activity
                rows[name], errors[name] = revision_sizes(fit.split), fit.errors
    frame, spread = (pd.DataFrame(x, _SIZES).T.rename_axis("model") for x in (rows, errors))
    failed = [
        model + ", with CFNAI" * index
        for (model, index), fit in comparison.fits.items()
        if not fit.converged
    ]
    unconverged = Scoring("later vintage", not_comparable="The fit did not converge.")
    return [
        Table(
            name="model_sizes",
            label="Table 5",
            title="Standard deviations of the k = 0 revision: statistical models",
            rule="compare_gdp_models",
            inputs=results.comparison_inputs,
            frame=frame,
            errors=spread,
            digits=2,
            scoring=Scoring(
                "later vintage", 2 * spread, except_rows=dict.fromkeys(failed, unconverged)
            ),
            warning=f"Did not converge: {listing(failed)}." if failed else "",
            note="Percent of GDP. A survey's revision of growth leaves out news about the "
            "quarter before it; the last column does the same for the models, and is the "
            "like-for-like figure.",
        ),
        Table(
            name="model_lags",
            label="Section 5.2",
            title="Lags chosen by each criterion",
            rule="compare_gdp_models",
            inputs=results.comparison_inputs,
            frame=comparison.lags,
            scoring=Scoring("later vintage"),
        ),
    ]


def averaging_table(results: Results) -> Table:
    return Table(
        name="averaging",
        label="Appendix 3",
        title="Individual and consensus revisions at k = 0, measured in the SPF",
        rule="measure_averaging",
        inputs=["spf/individual_rgdp"],
        frame=results.averaging.reindex(
            columns=results.averaging.columns.union(["1992–2005"], sort=False)
        ),
        digits=2,
        scoring=Scoring("substitute data", not_comparable="Another survey: SPF."),
    )


def share_table(panels: list[Panel], suffix: str = "") -> Table:
    rows = {}
    for panel in panels:
        for part, fit in panel.analysis.fits.items():
            low, high = panel.interval(part)
            rows[f"{panel.title}, {part}"] = {
                "revisions": len(fit.shocks),
                "J": fit.rho.size - 1,
                "permanent share": fit.permanent_share,
                "5%": low,
                "95%": high,
                "converged": fit.converged,
                "at a boundary": len(fit.boundary),
            }
    return Table(
        name=f"permanent_shares{suffix}",
        title="Beyond the paper: the permanent share, early and late",
        rule="bootstrap_forecasters",
        inputs=list(dict.fromkeys(panel.inputs[0] for panel in panels)),
        frame=pd.DataFrame.from_dict(rows, orient="index").rename_axis("panel and sample"),
        digits=2,
        note="Bounds are bootstrap percentiles. A panel is split only if both parts have enough "
        "surveys.",
    )


def weak_period_table(results: Results) -> list[Table]:
    rows, inputs = {}, []
    for panel in results.panels:
        if weak := panel.analysis.weak_fit:
            ratio = max(2 * (weak.log_likelihood - panel.analysis.fit.log_likelihood), 0)
            inputs += panel.inputs
            rows[panel.title] = {
                "weak surveys": int(panel.analysis.quoted.get(labels.WEAK_SURVEYS, 0)),
                "σ_e² otherwise": weak.var_e,
                "times larger when weak": weak.weak_variance_ratio,
                "likelihood ratio": ratio,
                "p": chi2.sf(ratio, 1),
                "converged": weak.converged,
            }
    table = Table(
        name="weak_periods",
        title="Beyond the paper: a permanent shock whose variance differs in weak periods "
        "(footnote 17)",
        rule="fit_forecasters",
        inputs=list(dict.fromkeys(inputs)),
        frame=pd.DataFrame.from_dict(rows, orient="index").rename_axis("panel"),
        digits={"p": 3},
        note="Weak means a CFNAI below −0.5. With so few such surveys, the asymptotic p is a "
        "rough guide.",
    )
    return [table] if rows else []
