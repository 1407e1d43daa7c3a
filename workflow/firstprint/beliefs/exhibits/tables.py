"""Tables 1, 2 and A.1, the numbers in the text, and the chains' diagnostics."""

from typing import Any

import numpy as np
import pandas as pd

from firstprint.beliefs.exhibits.results import MAIN, NOT_CONVERGED, Results, title
from firstprint.beliefs.paths import BELIEFS
from firstprint.beliefs.statistics import SETTLING
from firstprint.beliefs.summary import MONITORED
from firstprint.beliefs.variants import CERTAIN, UNCERTAIN
from firstprint.report.exhibits import Scoring, Table

_TRIANGLE = "Posterior medians: standard deviations on the diagonal, correlations off it."
_DIVERGES = "On these data a filter diverges: it predicts inflation worse than a constant does."
_S1 = (
    "S1 compares the model with the Greenbook. The paper writes it on errors, which tests for "
    "equal "
    "bias; on squared errors it tests for equal accuracy, and is positive if the model is worse."
)
_TAIL_TO_MEDIAN = 2.2  # the Monte Carlo error of a 2.5% quantile, relative to the median's


def bias_table(results: Results) -> Table:
    table = results.biases
    holds = (table["formula"] - table["simulated"]).abs() < 4 * table["Monte Carlo error"]
    return Table(
        name="bias_formulas",
        label="Section 2",
        title="The five bias formulas, each against a simulation",
        rule="summarize_beliefs",
        frame=table.assign(holds=holds),
        digits=4,
        scoring=Scoring("published parameters"),
        note="At arbitrary values, with small shocks; a formula holds if it is within four Monte "
        "Carlo errors. The numerator of (2.5) is a variance, so the bias is never negative: "
        "footnote 9's three correlations of −1 cannot hold together.",
    )


def _errors(results: Results, variant: str, errors: pd.DataFrame) -> pd.DataFrame:
    return errors if results.summary.fits[variant].converged else errors * 0 + np.inf


def _matrix_table(results: Results, variant: str, letter: str, label: str) -> Table:
    estimates = results.summary.fits[variant].estimates
    prefix = f"{'with' if variant == UNCERTAIN else 'without'}: " if letter == "P" else ""

    heading = results.heading(variant)
    if letter == "P" and not results.summary.fits[variant].initial_doubt_converged:
        heading["warning"] = (
            "Not converged: the chains disagree about P(1|0), or know too little of it."
        )

    def square(column: str) -> pd.DataFrame:
        cells = [
            [estimates[column].get(f"{letter} {row}, {other}") for other in BELIEFS]
            for row in BELIEFS
        ]
        return pd.DataFrame(
            cells,
            pd.Index([prefix + row for row in BELIEFS], name="coefficient on"),
            BELIEFS,
            float,
        )

    return Table(
        name=f"{letter.lower()}_{variant}",
        label=label,
        title=f"{'V, the drift in beliefs' if letter == 'V' else 'P(1|0), the initial doubt'}, "
        f"{title(variant)}",
        **heading,
        frame=square("median"),
        digits=4,
        # A standard deviation's posterior spread grows with it; a correlation's does not.
        scoring=Scoring(
            "later vintage",
            2 * square("sd") * (1 - np.eye(6)),
            share=2 * square("sd") / square("median") * np.eye(6),
            not_comparable=NOT_CONVERGED if heading["warning"] else "",
        ),
        chain_errors=np.inf if heading["warning"] else square("error"),
        note=_TRIANGLE,
    )


def estimate_tables(results: Results, variant: str, label: str) -> list[Table]:
    row = results.summary.fits[variant].estimates.loc[["ζ_1"]].rename_axis("parameter")
    frame = row[["median", "2.5%", "97.5%"]]
    precision = Table(
        name=f"zeta_{variant}",
        label=label,
        title=f"The precision of the Fed's control, {title(variant)}",
        **results.heading(variant),
        frame=frame,
        digits=2,
        scoring=results.scoring(variant, share=2 * (row["sd"] / row["median"]).iloc[0]),
        chain_errors=_errors(
            results,
            variant,
            frame * 0 + row["error"].iloc[0] * np.array([1, _TAIL_TO_MEDIAN, _TAIL_TO_MEDIAN]),
        ),
    )
    return [precision, _matrix_table(results, variant, "V", label)]


def initial_doubt_tables(results: Results) -> list[Table]:
    return [_matrix_table(results, variant, "P", "Table A.1") for variant in MAIN]


def _by_variant(results: Results, variants: tuple[str, ...], rows: list[str]) -> list[pd.DataFrame]:
    """Medians, posterior spreads and Monte Carlo errors, with a column a variant."""
    fits = results.summary.fits
    tables = [
        pd.DataFrame({title(v): fits[v].estimates.loc[rows, part] for v in variants}).rename_axis(
            "statistic"
        )
        for part in ("median", "sd", "error")
    ]
    tables[2] = tables[2] + [0 if fits[variant].converged else np.inf for variant in variants]
    return tables


def _margins(values: pd.DataFrame, errors: pd.DataFrame) -> dict[str, Any]:
    """Two standard errors; for a size, whose error grows with it, as a share of the printed one."""
    is_size = values.index.str.contains("RMSE")[:, None]
    return {"margin": 2 * errors * ~is_size, "share": 2 * errors / values.abs() * is_size}


def _fit_tables(
    results: Results, suffix: str, variants: tuple[str, ...], greenbook: bool
) -> list[Table]:
    """The statistics that need the Greenbook, or those that do not."""
    summary = results.summary
    printed, errors = (
        pd.DataFrame({title(v): summary.at_printed[v][part] for v in variants}).rename_axis(
            "statistic"
        )
        for part in ("value", "error")
    )
    diverges = [
        not printed.at["inflation RMSE", title(v)] < summary.fits[v].observed["inflation"].std()
        for v in variants
    ]
    rows = printed.index[printed.index.str.contains("S1") == greenbook]
    printed, errors = printed.loc[rows], errors.loc[rows]
    medians, spreads, chain_errors = _by_variant(results, variants, list(rows))
    name, subject = (
        ("greenbook", "Forecasts against the Greenbook's")
        if greenbook
        else ("fit", "Fit and forecasts")
    )
    at_printed = results.heading(*variants, chains=False, greenbook=greenbook)
    at_printed["warning"] = _DIVERGES * any(diverges)
    at_ours = _margins(medians, np.hypot(spreads, errors.fillna(0)))
    return [
        Table(
            name=f"{name}_estimated{suffix}",
            label="Section 4",
            title=f"{subject}: posterior medians",
            **results.heading(*variants, greenbook=greenbook),
            frame=medians,
            chain_errors=chain_errors,
            note=_S1 if greenbook else f"Errors leave out the first {SETTLING} months.",
            scoring=Scoring(
                "later vintage",
                except_columns={
                    title(v): results.scoring(v, **at_ours, remark="At our estimates.")
                    for v in variants
                },
            ),
        ),
        Table(
            name=f"{name}_printed{suffix}",
            label="Section 4",
            title=f"{subject}, at the printed estimates",
            **at_printed,
            frame=printed,
            # A filter that diverges amplifies rounding as a chain does.
            chain_errors=printed * 0 + np.where(diverges, np.inf, 0),
            scoring=Scoring(
                "later vintage", **_margins(printed, errors), remark="At the printed estimates."
            ),
            note="Printed covariance matrices that are indefinite after rounding are projected "
            "first.",
        ),
    ]


def text_tables(results: Results) -> list[Table]:
    summary, groups = results.summary, results.groups(*MAIN)
    across, facts = (
        summary.comparisons.rename_axis("statistic"),
        summary.data_facts.rename_axis("statistic"),
    )

    def column(values: pd.Series) -> pd.DataFrame:
        return values.to_frame("value")

    needs_vintages = facts.index.str.contains("ζ_ε|revision|Greenbook")
    return [
        *(t for suffix, part in groups.items() for t in _fit_tables(results, suffix, part, False)),
        *_fit_tables(results, "", MAIN, True),
        Table(
            name="start_sensitivity",
            title="The model with data uncertainty at the printed estimates, by its first month",
            **results.heading(UNCERTAIN, chains=False),
            frame=summary.start_sensitivity,
            chain_errors=np.inf,
            note="The extended filter is chaotic while P(1|0) is large, so a month's difference "
            "can decide whether it settles.",
        ),
        Table(
            name="comparisons",
            label="Sections 4.3 and 5",
            title="The two models compared",
            **results.heading(*MAIN),
            frame=column(across["median"]),
            chain_errors=column(across["error"]) if results.converged(*MAIN) else np.inf,
            scoring=results.scoring(*MAIN, share=column(2 * across["sd"] / across["median"].abs())),
        ),
        *(
            Table(
                name=name,
                label="Footnote 25 and text",
                title=f"Numbers taken straight from the {source}",
                **results.heading(variant, chains=False, greenbook=variant == UNCERTAIN),
                frame=column(part["value"]),
                scoring=Scoring("later vintage", share=column(2 * part["error"] / part["value"])),
            )
            for name, source, variant, part in (
                ("data_facts", "data", CERTAIN, facts[~needs_vintages]),
                ("revision_facts", "vintages and the Greenbook", UNCERTAIN, facts[needs_vintages]),
            )
        ),
    ]


def robustness_tables(results: Results) -> list[Table]:
    rows = ["ζ_1", MONITORED[-1], "inflation RMSE", "unemployment RMSE", "band-pass correlation"]
    base, tables = results.summary.fits[CERTAIN].estimates.at["ζ_1", "median"], []
    for suffix, variants in results.groups(*results.summary.fits).items():
        medians, spreads, errors = (
            t.rename({MONITORED[-1]: "sd of the constant's shock"}).T
            for t in _by_variant(results, variants, rows)
        )
        for table in (medians, spreads, errors):
            table["ζ_1 relative to the main fit"] = table["ζ_1"] / base
        share = 2 * spreads / medians.abs()
        by_row = {title(v): results.scoring(CERTAIN, v, share=share) for v in variants}
        tables.append(
            Table(
                name=f"robustness{suffix}",
                label="Appendix A.IV",
                title="The estimates under other data, likelihoods and final horizons",
                **results.heading(*variants),
                frame=medians.rename_axis("model"),
                chain_errors=errors,
                scoring=Scoring("later vintage", except_rows=by_row),
                note="The main fit is that without data uncertainty. With it, unemployment is "
                "final "
                f"after f = {results.horizon} months unless the row says otherwise.",
            )
        )
    return tables


def diagnostic_tables(results: Results) -> list[Table]:
    fits = results.summary.fits
    overview = {
        title(name): {
            "chains": len(fit.by_chain),
            "draws": fit.counts["draws"],
            "largest R-hat": fit.diagnostics["R-hat"].max(),
            "least ESS": fit.diagnostics["ESS"].min(),
            "Raftery-Lewis draws": fit.diagnostics["Raftery-Lewis"].max(),
            **{
                count: fit.counts.get(count, 0)
                for count in (
                    ("divergences", "jumps between modes")
                    if results.sampler == "gradient"
                    else ("accepted",)
                )
            },
            "converged": fit.converged,
        }
        for name, fit in fits.items()
    }

    def stacked(part: str, index: str) -> pd.DataFrame:
        table = pd.concat({title(name): getattr(fits[name], part) for name in MAIN})
        labels = [
            f"{model}: {row + 1 if part == 'by_chain' else row}" for model, row in table.index
        ]
        return table.set_axis(pd.Index(labels, name=index)).rename(
            columns=lambda c: c.split(", ")[0]
        )

    tables = [
        (
            "diagnostics",
            f"Diagnostics of the {results.sampler} sampler",
            pd.DataFrame.from_dict(overview, orient="index").rename_axis("model"),
            "Over ζ_1 and the six standard deviations in V. R-hat is rank-normalized. "
            "Raftery-Lewis is for the 2.5% quantile within 0.02, in one chain.",
        ),
        (
            "diagnostics_by_parameter",
            "Diagnostics by parameter",
            stacked("diagnostics", "parameter"),
            "",
        ),
        (
            "medians_by_chain",
            "Medians by chain",
            stacked("by_chain", "chain"),
            "Each chain makes its own search from dispersed starts.",
        ),
    ]
    return [
        Table(
            name=name,
            title=heading,
            rule="sample_beliefs",
            inputs=results.inputs_of(*fits),
            frame=frame,
            note=note,
            chain_errors=np.inf,
            folded=name == "diagnostics_by_parameter",
        )
        for name, heading, frame, note in tables
    ]
