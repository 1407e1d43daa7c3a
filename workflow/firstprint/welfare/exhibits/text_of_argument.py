"""The third step of the paper's argument: what revisions cost."""

from dataclasses import replace

import pandas as pd

from firstprint.report import papers
from firstprint.report.exhibits import Finding
from firstprint.report.formats import listing, number
from firstprint.report.story import COST, Block, Chapter, Equation, Shown, Story
from firstprint.welfare import claims, labels
from firstprint.welfare.central_bank import REVISIONS, TREND, WHOLE
from firstprint.welfare.exhibits.costs import SERIES
from firstprint.welfare.exhibits.results import Results

_MEASURE = (
    "We measure a cost as the share of its consumption that a household would give up, in every "
    "quarter, to have the mistakes removed. @figures/costs sets our main costs on one scale."
)
_LASTING = (
    "But real revisions go on for years. So we extend the model: each quarter brings a new vintage "
    "of past productivity, and the truth arrives only after several years. Until then the "
    "household sees neither output nor capital, which would give the truth away. Any further "
    "information could only lower the cost. We take the size of revisions at each age from real "
    "vintages, and treat them in turn as noise, which the household filters out as well as it "
    "can, and as news."
)
_BANK: list[Block] = [
    "Households are not alone in acting on the data. In the textbook New Keynesian model of Galí "
    "(2008), a central bank sets its interest rate i by inflation π and the output gap x, with "
    "weights φ. We let it measure the gap with an error m, as large and as persistent as real "
    "errors have been:",
    Equation("i_t = phi_pi pi_t + phi_x (x_t - m_t)."),
]
_LITERATURE = (
    "Orphanides (2001) showed that a rule for monetary policy gives different advice on the data "
    "of the time, and Orphanides and van Norden (2002) that the trend, more than revisions, makes "
    "the output gap unreliable. We put a price on both sources of error."
)


def _percent(cost: float) -> str:
    return f"{number(cost, 2)}%"


def _range(costs: pd.Series) -> str:
    return " to ".join(dict.fromkeys(map(_percent, (costs.min(), costs.max()))))


def _worst(table: pd.DataFrame) -> float:
    return float(table[["noise", "news"]].max(axis=None))


def _one_quarter(results: Results) -> Finding:
    return Finding(
        "In the growth model of Aruoba (2004), a household decides how much to work and to spend "
        "on a first release of productivity, and learns the truth a quarter later. That costs "
        f"{_percent(results.cost)} of consumption, and {abs(results.placebo.cost):.5f}% in a "
        "placebo economy without revisions. Even ignoring all data on productivity costs only "
        f"{_percent(results.welfare.bound)}, which is thus a bound in that model."
    )


def _lasting(found: dict[str, pd.DataFrame], bound: float) -> tuple[Finding, Finding | None]:
    (key, table), *others = found.items()
    news, silence = table["news"].dropna(), table[labels.SILENCE]
    main = Finding(
        f"With revisions like those of {SERIES[key]} that last {listing(map(str, table.index))} "
        f"years, the cost as noise is {listing(map(_percent, table['noise']))} "
        "(@tables/lasting_revisions)."
        + (f" As news, where that is possible, it is {_range(news)}." if len(news) else "")
        + " News costs more, so the cost as noise is no ceiling."
        * bool(len(news) and (news > table["noise"][news.index]).all())
        + f" For {table.index.max()} years the model allows no figure as news."
        * bool(len(news) and table.index.max() not in news.index),
        [key],
        detail="For comparison, publishing nothing until the truth is known would cost "
        f"{_range(silence)}."
        + " These costs can pass the bound above, because capital is hidden here."
        * bool(silence.max() > bound),
    )
    rest = listing(f"{_percent(_worst(own))} for {SERIES[name]}" for name, own in others)
    return main, Finding(
        f"On other series, the largest cost is {rest}.", list(found)
    ) if others else None


def _longer(key: str, longer: pd.Series) -> Finding | None:
    if longer.empty:
        return None
    return Finding(
        f"The length matters, since agencies never stop restating history. If the truth about "
        f"{SERIES[key]} came only after {' or '.join(map(str, longer.index))} years, the cost as "
        f"noise would be {' or '.join(map(_percent, longer))}. But the longer the doubt lasts, the "
        "less plausible is a household that cannot learn its own wealth in all that time.",
        [key],
    )


def _reversal(results: Results, key: str) -> str:
    """The length of revisions at which the household's cost passes the bank's."""
    longer, whole = (
        results.prices[key].longer,
        results.priced("bank")[key]["cost"][labels.HP, WHOLE],
    )
    if not len(above := longer.index[longer > whole]):
        return ""
    return (
        " The household's cost grows with the wait for the final figure, and would exceed the "
        f"bank's if that were {above[0]} years."
    )


def _compared(results: Results) -> Finding:
    """Each country's costs as shares of its bank's whole cost."""
    lasting, banks, parts = results.priced("lasting"), results.priced("bank"), []
    for key, table in banks.items():
        whole, alone = table.loc[labels.HP, "cost"][[WHOLE, REVISIONS]]
        household = (
            f", and the household's cost over {lasting[key].index.max()} years is "
            f"{_worst(lasting[key]) / whole:.0%} of that whole"
            if key in lasting
            else ""
        )
        parts.append(
            f"For {SERIES[key]}, the bank's cost from revisions alone is {alone / whole:.0%} of "
            f"its whole cost{household}."
        )
    caution = (
        "The household's share is much the rougher. It sets one model against another, and a "
        "household that filters its data against a bank that does not."
    )
    caution += _reversal(results, next(iter(banks)))
    return Finding(" ".join(parts), list(banks), detail=caution * bool(lasting))


def _bank(key: str, table: pd.DataFrame, span: str) -> list[Block]:
    costs, both = table.loc[labels.HP, "cost"], table[["cost", labels.MORE_LAGS, labels.FLAT]]
    whole, alone = (both.xs(part, level="part").stack() for part in (WHOLE, REVISIONS))
    fading = table.loc[labels.HP, "persistence"]
    found = Finding(
        f"With the errors made in the gap of {SERIES[key]} from {span}, the bank's mistakes cost "
        f"households {_percent(costs[WHOLE])} of consumption. Data revisions alone would cost "
        f"{_percent(costs[REVISIONS])}.",
        [key],
        "new",
        "The control is a bank that has final data at once, but must still estimate the trend. Its "
        f"mistakes cost {_percent(costs[TREND])}. The parts need not add up to the whole, since we "
        "describe each error by its size and persistence alone."
        + " The trend's part fades more slowly than the whole, and a lasting error costs far more. "
        "That is why the part costs more than the whole. It does not mean that revisions help."
        * bool(costs[TREND] > costs[WHOLE] and fading[TREND] > fading[WHOLE]),
    )
    richer = table.loc[labels.HP, labels.MORE_LAGS]
    others = Finding(
        "Those figures take an error to fade at a constant rate. If it follows its last eight "
        f"quarters instead, the whole costs {_percent(richer[WHOLE])} and revisions alone "
        f"{_percent(richer[REVISIONS])}. Across these forms, another trend and stickier prices, "
        f"the whole runs from {_range(whole)}, and revisions alone make at most "
        f"{(alone / whole).max():.1%} of it (@tables/central_bank).",
        [key],
    )
    correlation = table.at[(labels.HP, WHOLE), labels.WITH_FINAL]
    left_out = (
        "This model leaves much out. It takes the error to be unrelated to the economy, though in "
        f"the data it correlates at {correlation:.2f} with the final gap. It takes the final "
        "gap, which is only a statistical trend's, for the truth. The bank sees inflation exactly, "
        "and neither filters its data nor responds less to a gap that it distrusts, although a "
        "weaker response would cut every cost here. "
        "And there is no lower bound on the interest rate. So the "
        "ranking of the two errors deserves more trust than the size of either."
    )
    return [*_BANK, found, others, Shown("tables/central_bank"), left_out]


def with_argument(story: Story, results: Results) -> Story:
    lasting, banks = results.priced("lasting"), results.priced("bank")
    blocks: list[Block] = [(_MEASURE, _one_quarter(results)), Shown("figures/costs")]
    household, new, office = results.cost, [], ""
    brief = f"In a standard growth model they cost {_percent(household)} of consumption."
    finding = brief
    if lasting:
        key, table = next(iter(lasting.items()))
        household, silence = _worst(table), table[labels.SILENCE]
        blocks += [_LASTING, _lasting(lasting, results.welfare.bound)]
        blocks.append(_longer(key, results.prices[key].longer))
        blocks.append(Shown("tables/lasting_revisions"))
        span = "a decade" if table.index.max() == 10 else "for years"
        costs = _range(table["noise"])
        finding = (
            f"In a standard growth model, revisions like those of {SERIES[key]} cost a household "
            f"{costs} of its consumption, if they are pure errors of measurement "
            f"and the final figure takes up to {table.index.max()} years."
        )
        brief = (
            f"As measurement error, revisions like {SERIES[key]}'s that last {span} cost a "
            f"household {_percent(table['noise'].max())} of consumption in a growth model."
        )
        new.append("revisions that last for years")
        office = (
            f"In our growth model, sparing households up to {table.index.max()} years of revisions "
            f"to {SERIES[key]}, taken as noise, is worth {costs} of consumption, beside US "
            f"agencies' budgets of {_percent(results.budgets)}. That is no measure of what "
            "statistics are worth: in the same model, publishing nothing until the figures are "
            "final would cost "
            f"{_range(silence)}, and statistics have many other uses."
        )
    answer = f"cost {'less' if household < results.budgets else 'more'} than the statistics do"
    advice = holds = ""
    if banks:
        key, table = next(iter(banks.items()))
        whole, alone, trend = table.loc[labels.HP, "cost"][[WHOLE, REVISIONS, TREND]]
        blocks += _bank(key, table, results.prices[key].span)
        bank = (
            f" A central bank's errors about output's distance from trend cost {_percent(whole)}; "
            f"those from revisions alone would cost {_percent(alone)}."
        )
        brief += bank
        why = ", mostly because the trend is unknown" * bool(trend > alone)
        finding += (
            " A central bank's errors in judging how far output is from its trend cost households "
            f"{_percent(whole)}{why}; those from "
            f"revisions alone would cost {_percent(alone)}.{_reversal(results, key)}"
        )
        new.append("each of the two errors in the output gap")
        blocks.append(_compared(results))
        if claims.little_beside_the_trend(alone, whole, household):
            answer = "cost little compared with not knowing the trend of output"
            answer += ", unless they last very long" * bool(_reversal(results, key))
            years = max((own.index.max() for own in lasting.values()), default=0)
            holds = (
                "Revisions make a small part of the cost of a central bank's errors in the output "
                "gap. Their cost to a household, in another model, is below that whole too"
                + (f", if they are noise and end within {years} years." if years else ".")
            )
        removed = "little or none" if trend >= whole else f"{1 - trend / whole:.0%}"
        advice = (
            f"In our model, final data at once would remove {removed} of the cost of errors in the "
            "output gap."
            + " So allow for a large and lasting error in the gap, however good the data become."
            * bool(trend > alone)
        )
    return replace(
        story,
        chapters=[
            Chapter(step=COST, answer=answer, blocks=blocks, finding=finding, abstract=brief)
        ],
        conclusion=replace(
            story.conclusion,
            holds=holds,
            new=f"A price for {', and for '.join(new)}." * bool(new),
            central_bank=advice,
            statistical_office=office,
        ),
        literature=[_LITERATURE] * bool(banks),
        cited=[papers.GALI, papers.ORPHANIDES, papers.ORPHANIDES_VAN_NORDEN] * bool(banks),
    )
