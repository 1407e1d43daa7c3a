"""How far the chains can be trusted, and the modes that they found."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from firstprint.beliefs.exhibits.results import Results, title
from firstprint.beliefs.fits import HEADLINE, MONITORED, OF_PATHS, SHOCK, ZETA, Fit
from firstprint.beliefs.model.variants import MAIN
from firstprint.beliefs.sampling.diagnostics import FEWEST_EFFECTIVE, RHAT_LIMIT
from firstprint.beliefs.sampling.pooling import JUDGED_SHARE
from firstprint.report.exhibits import Figure, Table
from firstprint.report.style import BAND, BLUE, GREY, INK, panels

_BAR = (
    f"Converged means a rank-normalized R-hat below {RHAT_LIMIT} and an effective sample size "
    f"(ESS) above {FEWEST_EFFECTIVE}, in each of the heaviest modes that hold {JUDGED_SHARE:.0%} "
    "of the weight."
)
_BINS, _TRACED = 10, 150
_PLAIN = {ZETA: "precision of the control of inflation", SHOCK: "the constant's shock"}


def short(name: str) -> str:
    """An element of V's diagonal is a standard deviation."""
    return f"sd of {name.split(', ')[0]}" if name in MONITORED[1:] else name


def stacked(parts: Mapping[str, pd.DataFrame], index: str) -> pd.DataFrame:
    """One table from one for each variant. Numbered rows count from one."""
    table = pd.concat(parts)
    texts = [
        f"{title(name)}: {short(row) if isinstance(row, str) else f'{index} {row + 1}'}"
        for name, row in table.index
    ]
    return table.set_axis(pd.Index(texts, name=index)).rename(columns=short)


def _overview(fit: Fit, sampler: str) -> dict[str, object]:
    (rhat, size), (headline_rhat, headline_size) = fit.worst(MONITORED), fit.worst(HEADLINE)
    count = "divergences" if sampler == "gradient" else "accepted"
    return {
        "modes": len(fit.by_mode),
        "chains": len(fit.by_chain),
        "draws": fit.counts["draws"],
        "largest R-hat": rhat,
        "least ESS": size,
        "Raftery-Lewis draws": fit.raftery_lewis.max(),
        count: fit.counts[count],
        "surrogate moves kept": fit.counts.get("kept", 0)
        / fit.counts.get("surrogate_moves", np.nan),
        "converged": fit.converged(),
        "headline R-hat": headline_rhat,
        "headline ESS": headline_size,
        "headline converged": fit.converged(HEADLINE),
    }


def tables(results: Results) -> list[Table]:
    fits, judged = results.fits, [*MONITORED, *OF_PATHS]
    overview = {title(name): _overview(fit, results.sampler) for name, fit in fits.items()}
    lost = sum(fit.counts.get("lost", 0) for fit in fits.values())
    by_quantity = {
        name: fit.estimates.loc[judged, ["median", "error", "R-hat", "ESS"]].assign(
            **{"Raftery-Lewis": fit.raftery_lewis}
        )
        for name, fit in fits.items()
    }
    typical = {
        name: pd.DataFrame(fits[name].typical)
        .add_prefix("Ψ ")
        .assign(weight=fits[name].by_mode["weight"])
        for name in MAIN
    }
    contents = {
        "diagnostics": (
            f"Diagnostics of the {results.sampler} sampler",
            pd.DataFrame.from_dict(overview, orient="index").rename_axis("model"),
            f"{_BAR} The first verdict is on ζ_1 and V's six standard deviations. The headline "
            "numbers are ζ_1, the constant's shock, both RMSEs and the trade-off's fall. Chains "
            "are counted by mode. Raftery-Lewis is for the 2.5% quantile within 0.02, in one "
            "chain. With data uncertainty most moves follow a cheap surrogate for the likelihood; "
            "if the share that is kept is near zero, P(1|0) has hardly moved.",
        ),
        "modes": (
            "The modes side by side: weights and medians",
            stacked({name: fit.by_mode for name, fit in fits.items()}, "mode"),
            "Weights are by bridge sampling. A light mode is sampled only briefly. Pilot chains "
            "are the independent searches that ended in the mode; "
            f"{lost} more ended far below every mode.",
        ),
        "diagnostics_by_parameter": (
            "Medians, Monte Carlo errors and diagnostics by quantity",
            stacked(by_quantity, "quantity"),
            "The error of a quantity that has not converged is itself unreliable.",
        ),
        "medians_by_chain": (
            "Medians by chain, in the heaviest mode",
            stacked({name: fits[name].by_chain for name in MAIN}, "chain"),
            "",
        ),
        "typical_draws": (
            "A typical draw of Ψ from each mode",
            stacked(typical, "mode"),
            "Ψ is ζ_1, then the Cholesky factors of V and P(1|0) by rows.",
        ),
    }
    return [
        Table(
            name=name,
            title=heading,
            **results.heading(*fits, of=()),
            frame=frame,
            note=note,
            chain_errors=np.inf,
            folded=name not in ("diagnostics", "modes"),
        )
        for name, (heading, frame, note) in contents.items()
    ]


def _chains_figure(results: Results, variant: str) -> Figure:
    traces = results.fits[variant].traces
    figure, axes = panels(len(traces), 2, sharex="col")
    figure.set_size_inches(7.6, 8.0)
    shares = {}
    for (name, chains), left, right in zip(traces.items(), axes[::2], axes[1::2], strict=True):
        count, length = chains.shape
        ranks = rankdata(np.nan_to_num(chains)).reshape(chains.shape) / chains.size
        shares[short(name)] = np.concatenate(
            [np.histogram(own, _BINS, (0, 1))[0] * _BINS / length for own in ranks]
        )
        for number, chain in enumerate(chains):
            shown = chain[:: max(1, length // _TRACED)]
            across = number + 0.5 + np.arange(shown.size) / shown.size
            left.plot(across, shown, color=(INK, BLUE)[number % 2], linestyle="-", linewidth=0.4)
            own = shares[short(name)][_BINS * number : _BINS * (number + 1)]
            right.stairs(own, number + np.linspace(0.58, 1.42, _BINS + 1), fill=True, color=BAND)
        right.axhline(1, color=GREY, linewidth=0.6, linestyle="-")
        left.set_title(_PLAIN.get(name, name))
        right.set_title("its ranks in each chain, relative to even")
        for panel in (left, right):
            panel.set_xticks(np.arange(1, count + 1, -(-count // 8)))
    for panel in axes[-2:]:
        panel.set_xlabel("chain")
    rows = pd.MultiIndex.from_product([range(1, count + 1), range(1, _BINS + 1)])
    return Figure(
        name=f"chains_{variant}",
        title=f"Traces and ranks of the headline numbers, {title(variant)}",
        **results.heading(variant, of=()),
        figure=figure,
        data=pd.DataFrame(shares, [f"chain {c}, tenth {b}" for c, b in rows]).rename_axis("bin"),
        note="For the heaviest mode. Chains that agree have flat histograms of ranks.",
    )


def figures(results: Results) -> list[Figure]:
    return [_chains_figure(results, variant) for variant in MAIN]
