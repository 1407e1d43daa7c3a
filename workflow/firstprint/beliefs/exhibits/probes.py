"""Beyond the paper: the parts played by the prior, by P(1|0) and by the paper's sampler."""

import numpy as np
import pandas as pd

from firstprint.beliefs.exhibits.convergence import short, stacked
from firstprint.beliefs.exhibits.results import Results, title
from firstprint.beliefs.exhibits.tables import by_variant
from firstprint.beliefs.fits import LOG_POSTERIOR, MONITORED, OF_PATHS, SHOCK, ZETA
from firstprint.beliefs.model.factors import SIZE
from firstprint.beliefs.model.variants import CERTAIN, MAIN
from firstprint.beliefs.probes import LOSS_REFITTED
from firstprint.report.exhibits import Finding, Table
from firstprint.report.formats import number

_PRIORS = ("half_prior", CERTAIN, "double_prior")


def saved_mode_tables(results: Results) -> list[Table]:
    return [
        Table(
            name=f"saved_modes{suffix}",
            title="Not estimates: the printed values and a saved draw from each of a few modes",
            **results.heading(*part, of=None),
            frame=stacked({name: results.summary.saved_modes[name] for name in part}, "point"),
            note="The draws and their weights come with firstprint, from a full run on the paper's "
            "samples. They are evaluated here on this run's data. A filter that diverges leaves "
            "empty cells.",
        )
        for suffix, part in results.groups(*MAIN).items()
    ]


def _prior_table(results: Results) -> Table:
    rows = [*MONITORED, *OF_PATHS[:2]]
    medians, _, errors = (
        table.rename(index=short, columns={title(CERTAIN): "the paper's prior"})
        for table in by_variant(results, _PRIORS, rows)
    )
    return Table(
        name="prior_scale",
        title="Posterior medians without data uncertainty, as the prior's scale changes",
        **results.heading(*_PRIORS, of=rows),
        frame=medians,
        chain_errors=errors,
        note="The prior's standard deviations for the factors of V and P(1|0) are halved or "
        "doubled. What follows them one for one is set by the prior, not by the data.",
    )


def tables(results: Results) -> list[Table]:
    estimated = results.estimated
    found = [_prior_table(results)] if _PRIORS[0] in estimated.fits else []
    for suffix, part in results.groups(*MAIN).items():
        effects = {title(name): estimated.initial_doubt[name] for name in part}
        found.append(
            Table(
                name=f"initial_doubt{suffix}",
                title="What changes if P(1|0) is the presample regression's covariance",
                **results.heading(*part, of=()),
                frame=pd.DataFrame(effects).rename_axis("median over draws"),
                chain_errors=np.inf,
                note="Footnote 21 says that the influence of P(1|0) dies out within a dozen or so "
                "months. The second row compares the best of eight climbs with a typical draw.",
            )
        )
        if estimated.walks:
            found.append(
                Table(
                    name=f"from_printed{suffix}",
                    title="Where the paper's sampler goes from the printed estimates: medians",
                    rule="walk_from_printed",
                    inputs=results.inputs_of(*part),
                    frame=stacked({name: estimated.walks[name] for name in part}, "point"),
                    chain_errors=np.inf,
                    note="These chains are not expected to converge. Draws from one posterior "
                    f"differ in their log posterior by far less than its {SIZE} parameters.",
                )
            )
    return found


def _walk_finding(results: Results, variant: str) -> Finding:
    table = results.estimated.walks[variant]
    printed, walked = table.iloc[0], table.iloc[1:-1].median()
    gain = walked[LOG_POSTERIOR] - printed[LOG_POSTERIOR]
    text = (
        f"Started at the printed estimates {title(variant)}, the paper's own sampler "
        f"{'stays' if abs(gain) < SIZE else 'does not stay'} at their fit: the log posterior "
        f"moves by {gain:+,.0f}, and ζ_1 from {printed[ZETA]:.2f} to {walked[ZETA]:.2f}."
    )
    return Finding(text, results.inputs_of(variant))


def findings(results: Results) -> list[Finding]:
    estimated = results.estimated
    found = [_walk_finding(results, name) for name in estimated.walks]
    if _PRIORS[0] in estimated.fits and results.converged(*_PRIORS, of=[SHOCK]):
        half, usual, double = (estimated.fits[n].estimates.at[SHOCK, "median"] for n in _PRIORS)
        text = (
            f"Without data uncertainty the constant's monthly shock is {number(usual, 2)} points. "
            f"It is {number(half, 2)} with the prior's scale halved, and {number(double, 2)} with "
            "it doubled."
        )
        found.append(Finding(text, results.inputs_of(CERTAIN), "new"))
    for name in (name for name in MAIN if results.converged(name, of=[ZETA])):
        text = (
            f"If P(1|0) is not estimated, the model {title(name)} loses "
            f"{estimated.initial_doubt[name][LOSS_REFITTED]:,.0f} points of log likelihood. "
            "Footnote 21 says that it matters little."
        )
        found.append(Finding(text, results.inputs_of(name)))
    return found
