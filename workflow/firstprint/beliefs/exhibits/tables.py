"""Tables 1, 2 and A.1, and the numbers in the text."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from firstprint.beliefs import labels
from firstprint.beliefs.exhibits.results import NOT_CONVERGED, Results, title
from firstprint.beliefs.fits import ELEMENTS, MONITORED, OF_PATHS, SHOCK, ZETA, Fit
from firstprint.beliefs.model.paths import BELIEFS
from firstprint.beliefs.model.variants import CERTAIN, MAIN, UNCERTAIN
from firstprint.beliefs.statistics import SETTLING
from firstprint.report.exhibits import Scoring, Table

_TRIANGLE = "Posterior medians: standard deviations on the diagonal, correlations off it."
_DIVERGES = "On these data a filter diverges, so its numbers are left out."
_S1 = (
    "S1 compares the model with the Greenbook. The paper writes it on errors, which tests for "
    "equal bias; on squared errors it tests for equal accuracy, and is positive if the model is "
    "worse. The last rows put a forecast of no change from last month in the model's place."
)
_TAIL_TO_MEDIAN = 2.2  # the Monte Carlo error of a 2.5% quantile, relative to the median's


def bias_table(results: Results) -> Table:
    table = results.biases
    holds = (table["formula"] - table["simulated"]).abs() < 4 * table[labels.MONTE_CARLO_ERROR]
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


def known_errors(fit: Fit, rows: Sequence[str]) -> pd.Series:
    """Monte Carlo errors, infinite where chains have not converged.

    A statistic without diagnostics of its own is judged by those of the paths' headline numbers.
    """
    own = fit.estimates["ESS"].notna()
    known = [fit.converged([row] if own[row] else OF_PATHS) for row in rows]
    return fit.estimates.loc[list(rows), "error"].where(known, np.inf)


def _matrix_table(results: Results, variant: str, letter: str, label: str) -> Table:
    estimates = results.fits[variant].estimates
    prefix = f"{'with' if variant == UNCERTAIN else 'without'}: " if letter == "P" else ""

    heading = results.heading(variant, of=ELEMENTS[letter])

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
    row = results.fits[variant].estimates.loc[[ZETA]].rename_axis("parameter")
    frame = row[["median", "2.5%", "97.5%"]]
    error = known_errors(results.fits[variant], [ZETA]).iloc[0]
    precision = Table(
        name=f"zeta_{variant}",
        label=label,
        title=f"The precision of the Fed's control, {title(variant)}",
        **results.heading(variant, of=[ZETA]),
        frame=frame,
        digits=2,
        scoring=results.scoring(variant, of=[ZETA], share=2 * (row["sd"] / row["median"]).iloc[0]),
        chain_errors=frame * 0 + error * np.array([1, _TAIL_TO_MEDIAN, _TAIL_TO_MEDIAN]),
    )
    return [precision, _matrix_table(results, variant, "V", label)]


def initial_doubt_tables(results: Results) -> list[Table]:
    return [_matrix_table(results, variant, "P", "Table A.1") for variant in MAIN]


def by_variant(results: Results, variants: tuple[str, ...], rows: list[str]) -> list[pd.DataFrame]:
    """Medians, posterior spreads and Monte Carlo errors, with a column a variant."""
    fits = {title(name): results.estimated.fits[name] for name in variants}
    parts = [
        {n: fit.estimates.loc[rows, part] for n, fit in fits.items()} for part in ("median", "sd")
    ]
    parts.append({name: known_errors(fit, rows) for name, fit in fits.items()})
    return [pd.DataFrame(part).rename_axis("statistic") for part in parts]


def _margins(values: pd.DataFrame, errors: pd.DataFrame) -> dict[str, Any]:
    """Two standard errors; for a size, whose error grows with it, as a share of the printed one."""
    is_size = values.index.isin([labels.INFLATION_RMSE, labels.UNEMPLOYMENT_RMSE])[:, None]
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
    at_printed = results.heading(*variants, of=None, greenbook=greenbook)
    at_printed["warning"] = _DIVERGES * bool(printed.loc[labels.INFLATION_RMSE].isna().any())
    rows = printed.index[printed.index.str.contains("S1") == greenbook]
    printed, errors = printed.loc[rows], errors.loc[rows]
    name, subject = (
        ("greenbook", "Forecasts against the Greenbook's")
        if greenbook
        else ("fit", "Fit and forecasts")
    )
    theirs = Table(
        name=f"{name}_printed{suffix}",
        label="Section 4",
        title=f"{subject}, at the printed estimates",
        **at_printed,
        frame=printed,
        scoring=Scoring(
            "later vintage", **_margins(printed, errors), remark="At the printed estimates."
        ),
        note=_S1 * greenbook
        or "Printed covariance matrices that are indefinite after rounding are projected first.",
    )
    if summary.estimated is None:
        return [theirs]
    medians, spreads, chain_errors = by_variant(results, variants, list(rows))
    at_ours = _margins(medians, np.hypot(spreads, errors.fillna(0)))
    of = [labels.UNEMPLOYMENT_RMSE] if greenbook else OF_PATHS
    ours = Table(
        name=f"{name}_estimated{suffix}",
        label="Section 4",
        title=f"{subject}: posterior medians",
        **results.heading(*variants, of=of, greenbook=greenbook),
        frame=medians,
        chain_errors=chain_errors,
        note=_S1 if greenbook else f"Errors leave out the first {SETTLING} months.",
        scoring=Scoring(
            "later vintage",
            except_columns={
                title(v): results.scoring(v, of=of, **at_ours, remark="At our estimates.")
                for v in variants
            },
        ),
    )
    return [ours, theirs]


def _column(values: pd.Series) -> pd.DataFrame:
    return values.rename_axis("statistic").to_frame("value")


def _comparisons(results: Results) -> Table:
    across = results.estimated.comparisons
    share = _column(2 * across["sd"] / across["median"].abs())
    return Table(
        name="comparisons",
        label="Sections 4.3 and 5",
        title="The two models compared",
        **results.heading(*MAIN, of=MONITORED),
        frame=_column(across["median"]),
        chain_errors=_column(across["error"]) if results.converged(*MAIN, of=MONITORED) else np.inf,
        scoring=results.scoring(*MAIN, of=MONITORED, share=share),
    )


def text_tables(results: Results) -> list[Table]:
    summary, groups = results.summary, results.groups(*MAIN)
    facts = summary.data_facts
    needs_vintages = facts["needs_vintages"]
    return [
        *(t for suffix, part in groups.items() for t in _fit_tables(results, suffix, part, False)),
        *_fit_tables(results, "", MAIN, True),
        Table(
            name="start_sensitivity",
            title="The model with data uncertainty at the printed estimates, by its first month",
            **results.heading(UNCERTAIN, of=None),
            frame=summary.start_sensitivity,
            note="The extended filter is chaotic while P(1|0) is large, so a month's difference "
            "can decide whether it settles. It diverges if a constant predicts inflation better.",
        ),
        *([_comparisons(results)] if summary.estimated else []),
        *(
            Table(
                name=name,
                label="Footnote 25 and text",
                title=f"Numbers taken straight from the {source}",
                **results.heading(variant, of=None, greenbook=variant == UNCERTAIN),
                frame=_column(part["value"]),
                scoring=Scoring("later vintage", share=_column(2 * part["error"] / part["value"])),
            )
            for name, source, variant, part in (
                ("data_facts", "data", CERTAIN, facts[~needs_vintages]),
                ("revision_facts", "vintages and the Greenbook", UNCERTAIN, facts[needs_vintages]),
            )
        ),
    ]


def robustness_tables(results: Results) -> list[Table]:
    judged = [ZETA, SHOCK, labels.INFLATION_RMSE, labels.UNEMPLOYMENT_RMSE]
    rows = [*judged, labels.RIVAL_RMSE, labels.CYCLE_CORRELATION]
    base, tables = results.fits[CERTAIN].estimates.loc[ZETA], []
    for suffix, variants in results.groups(*results.fits).items():
        medians, spreads, errors = (
            t.rename({SHOCK: "sd of the constant's shock"}).T
            for t in by_variant(results, variants, rows)
        )
        ratio = "ζ_1 relative to the main fit"
        for table in (medians, spreads, errors):
            table[ratio] = table[ZETA] / base["median"]
        errors[ratio] = np.hypot(errors[ratio], medians[ratio] * base["error"] / base["median"])
        share = 2 * spreads / medians.abs()
        by_row = {title(v): results.scoring(CERTAIN, v, of=[ZETA], share=share) for v in variants}
        tables.append(
            Table(
                name=f"robustness{suffix}",
                label="Appendix A.IV",
                title="The estimates under other data, likelihoods and final horizons",
                **results.heading(*variants, of=judged),
                frame=medians.rename_axis("model"),
                chain_errors=errors,
                scoring=Scoring("later vintage", except_rows=by_row),
                note="The main fit is that without data uncertainty. With it, unemployment is "
                f"final after f = {results.horizon} months unless the row says otherwise.",
            )
        )
    return tables
