"""Beyond the paper: the parts played by the prior, by P(1|0) and by the paper's sampler."""

import numpy as np
import pandas as pd

from firstprint.beliefs.exhibits.convergence import short, stacked
from firstprint.beliefs.exhibits.results import Results, title
from firstprint.beliefs.exhibits.tables import by_variant
from firstprint.beliefs.fits import MONITORED, OF_PATHS
from firstprint.beliefs.model.factors import SIZE
from firstprint.beliefs.model.variants import CERTAIN, MAIN
from firstprint.report.exhibits import Table

PRIORS = ("half_prior", CERTAIN, "double_prior")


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
        for table in by_variant(results, PRIORS, rows)
    )
    return Table(
        name="prior_scale",
        title="Posterior medians without data uncertainty, as the prior's scale changes",
        **results.heading(*PRIORS, of=rows),
        frame=medians,
        chain_errors=errors,
        note="The prior's standard deviations for the factors of V and P(1|0) are halved or "
        "doubled. What follows them one for one is set by the prior, not by the data.",
    )


def tables(results: Results) -> list[Table]:
    estimated = results.estimated
    found = [_prior_table(results)] if PRIORS[0] in estimated.fits else []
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
