"""Tables that rest on estimation: 1a, 1b, the data's columns of 3 and 4, 5 to 7, and the text."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import chi2

from firstprint.labor import labels
from firstprint.labor.cases import CASES
from firstprint.labor.exhibits.results import FILTER_NAMES, Source
from firstprint.labor.gmm import LAGS, TESTED
from firstprint.labor.model import ENDOWMENT, MODELS
from firstprint.report.exhibits import Basis, Scoring, Table
from firstprint.report.published import Published

_SYMBOLS = {"delta": "δ", "theta": "θ", "gamma": "γ", "growth": "λ", "sigma_lambda": "σ_λ"}
_SYMBOLS |= {"g_bar": "ḡ", "rho": "ρ", "sigma_mu": "σ_μ", "sigma_v": "σ_v"}
PARAMETER_TABLES = {"baseline": "Table 1a", "aligned": "Table 1b"}
MOMENT_TABLES = {
    "first": ("Table 3", "First moments"),
    "hp": ("Table 4a", "Second moments after the HP filter"),
    "diff": ("Table 4b", "Second moments of growth rates"),
}
TEST_TABLES = {
    "baseline": ("Table 5", "Tests on the baseline data"),
    "aligned": ("Table 6", "Tests on the aligned data"),
    labels.BASELINE_WITH_ERROR: ("Table 7A", "Tests with measurement error, baseline data"),
    "aligned with error": ("Table 7B", "Tests with measurement error, aligned data"),
}
DIGITS = {"corr": 3, "ratio": 3, "t of corr": 2, "t of ratio": 2, "J": 2, "p": 4}
_PAPER_OBSERVATIONS = 113
# Relative standard deviation of a standard error from the Bartlett kernel.
_ERROR_OF_ERROR = np.sqrt((LAGS + 1) / (3 * _PAPER_OBSERVATIONS))


def _scoring(
    source: Source,
    errors: pd.DataFrame,
    uses_index: bool = False,
    margin: pd.DataFrame | None = None,
) -> Scoring:
    if source.is_original and not uses_index:
        return Scoring("original data")
    basis: Basis = "later vintage" if source.is_original else "substitute data"
    return Scoring(basis, 2 * errors if margin is None else margin, error_share=2 * _ERROR_OF_ERROR)


def parameter_tables(source: Source) -> list[Table]:
    tables = []
    for case, estimates in source.fits.estimates.items():
        if not estimates:
            continue
        table = pd.concat({model: fit.table for model, fit in estimates.items()}, axis=1)
        table = table.loc[table.index.intersection(list(_SYMBOLS))]
        table = table.rename(_SYMBOLS).rename_axis("parameter")
        values, errors = (
            table.xs(part, axis=1, level=1).reindex(columns=list(MODELS))
            for part in ("estimate", "error")
        )
        exceptions = {"γ": _scoring(source, errors, uses_index=CASES[case][0] == "aligned")}
        if not source.is_original:
            exceptions["δ"] = Scoring(
                "substitute data",
                not_comparable="Our capital stock assumes a rate of depreciation.",
            )
        label = PARAMETER_TABLES.get(case, f"Section 4.2, {CASES[case][0]}")
        name = f"parameters_{case.replace(' ', '_')}"
        heading = source.heading(name, label, f"Parameters: {case}", detail=CASES[case][1])
        scoring = _scoring(source, errors)
        tables.append(
            Table(
                **heading,
                frame=values,
                errors=errors,
                scoring=replace(scoring, except_rows=exceptions),
                note="In the models marked g, α = 0. The paper's tables call σ_λ σ_ε.",
            )
        )
    return tables


def data_moment_table(source: Source, kind: str) -> list[Table]:
    if "baseline" not in source.fits.moments:
        return []
    table = source.fits.moments["baseline"].loc[kind].rename_axis("statistic")
    values, errors = (table[[column]].set_axis(["US data"], axis=1) for column in ("mean", "sd"))
    label, title = MOMENT_TABLES[kind]
    heading = source.heading(f"data_{kind}", label, f"{title}: US data")
    return [Table(**heading, frame=values, errors=errors, scoring=_scoring(source, errors))]


def _test_margins(label: str, rows: pd.Index, published: Published) -> pd.DataFrame:
    """Two standard deviations of t, of J and of its p-value, where J is as large as printed."""
    tested = [row for row in rows if not row.endswith("US data")]
    j = pd.Series({row: published.value(label, row, "J") for row in tested}, dtype=float)
    reach = 4 * np.sqrt(j + 1)  # of a noncentral chi-square with two degrees of freedom
    p = (chi2.sf(j - reach, 2) - chi2.sf(j + reach, 2)) / 2
    return pd.DataFrame({"t of corr": 2.0, "t of ratio": 2.0, "J": reach, "p": p})


def diagnostics_table(source: Source, case: str, published: Published) -> list[Table]:
    data_set, tests = CASES[case][0], source.fits.diagnostics.get(case)
    if not tests:
        return []
    rows, errors = {}, {}
    for detrend, name in FILTER_NAMES.items():
        data = source.fits.moments[data_set].loc[detrend].loc[list(TESTED)]
        rows[f"{name}: US data"], errors[f"{name}: US data"] = list(data["mean"]), list(data["sd"])
        for model in MODELS:
            rows[f"{name}: {model}"], errors[f"{name}: {model}"] = [np.nan] * 6, [np.nan] * 2
            if test := tests.get((detrend, model)):
                rows[f"{name}: {model}"] = [*test.model, *np.abs(test.t), test.j, test.p_value]
                errors[f"{name}: {model}"] = list(test.errors)
    frame = pd.DataFrame(list(rows.values()), pd.Index(rows, name="filter and model"), list(DIGITS))
    error_frame = pd.DataFrame(list(errors.values()), frame.index, ["corr", "ratio"])
    margin = _test_margins(TEST_TABLES[case][0], frame.index, published)
    failed = [
        f"No solution for {model}: {why}"
        for (c, model), why in source.fits.failures.items()
        if c == case
    ]
    return [
        Table(
            **source.heading(f"tests_{case.replace(' ', '_')}", *TEST_TABLES[case]),
            frame=frame,
            errors=error_frame,
            digits=DIGITS,
            scoring=_scoring(source, error_frame, data_set == "aligned", margin),
            warning=" ".join(failed),
            note="corr is corr(y/n, n) and ratio is σ_n/σ(y/n). A model's standard error is that "
            "of its gap to the data.",
        )
    ]


def _correlation(covariance: np.ndarray) -> float:
    return float(covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1]))


def quoted_table(source: Source) -> list[Table]:
    """Section 4.2 and footnotes 15 and 17, which need the authors' own data."""
    fits = source.fits
    if not source.is_original or fits.failures:
        return []
    values = {}
    for data_set, hours in (("baseline", "household"), ("aligned", "establishment")):
        psi = fits.estimates[f"{data_set} with error"]["divisible"].psi
        mean_hours = fits.moments[data_set].at[("first", "n"), "mean"]
        values[f"error's share in the sd of {hours} hours' growth, %"] = (
            100 * np.sqrt(2) * psi["sigma_v"] / psi["diff σ_n"]
        )
        values[f"mean of {hours} hours"] = mean_hours
        values[f"{hours} hours, share of the endowment"] = mean_hours / ENDOWMENT
    correlations = [
        _correlation(test.covariance)
        for test in fits.diagnostics[labels.BASELINE_WITH_ERROR].values()
    ]
    values["Table 7A: least correlation of the two gaps"] = min(correlations)
    values["Table 7A: greatest"] = max(correlations)
    test = fits.diagnostics["aligned"]["diff", labels.INDIVISIBLE_G]
    footnote = {
        "footnote 15: correlation of the two gaps": _correlation(test.covariance),
        "footnote 15: correlation of the model's moments": _correlation(test.model_covariance),
        "footnote 15: gap in corr": test.model[0] - test.data[0],
        "footnote 15: gap in ratio": test.model[1] - test.data[1],
    }
    frame = pd.DataFrame({"value": values | footnote}).rename_axis("result")
    margins = pd.DataFrame(
        {"value": 2 * np.r_[[1 / np.sqrt(_PAPER_OBSERVATIONS)] * 2, test.errors]}, list(footnote)
    )
    scoring = Scoring(
        "original data", except_rows=dict.fromkeys(footnote, Scoring("later vintage", margins))
    )
    heading = source.heading("quoted", "Section 4.2", "Results that the text quotes")
    return [Table(**heading, frame=frame, scoring=scoring)]
