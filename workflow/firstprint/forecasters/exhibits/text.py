"""The forecasters study for a reader who lacks the paper."""

from collections.abc import Iterator, Mapping, Sequence

from firstprint.forecasters import claims
from firstprint.forecasters.exhibits.persistence import control, if_all_stays, long_panels
from firstprint.forecasters.exhibits.results import Panel, Results
from firstprint.forecasters.exhibits.text_of_claims import models_claim, survey_claims
from firstprint.forecasters.recovery import DIRECT, KRANE, PASS_THROUGH, WHOLE
from firstprint.forecasters.targets import Estimate
from firstprint.report import papers
from firstprint.report.context import Context, heading, tally
from firstprint.report.exhibits import Finding, Section, Table
from firstprint.report.formats import cell_text, listing
from firstprint.report.story import FORECASTERS, Block, Chapter, Conclusion, Equation, Shown, Story
from firstprint.sources.registry import WHOLE_OUTLOOK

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
    "which starts at one and need not fade. The shock w changes long-run growth, and v is an error "
    "in measuring the forecast. A transitory loss must be followed by faster growth, and a "
    "permanent loss need not be, so the pattern across horizons tells them apart. He fits the "
    "model by maximum likelihood, and reports the permanent shock's share in the variance of "
    "surprises:",
    Equation('"permanent share" = sigma_e^2 / (sigma_e^2 + sigma_u^2).'),
    "Most surveys forecast calendar years, which Krane's method spreads over half-years. We add "
    "two measures that use the published figures as they are. The direct share fits a model of the "
    "same kind to quarterly GDP, and treats each forecast as the average that it is. Pass-through "
    "needs no model. It is the slope of the summed revisions to growth in this year and the next "
    "four, or as many as a survey has, on the revision to this year's: zero if a surprise is "
    "expected to be made up, one if it is expected to stay, and more if it is expected to build.",
]
_LEAD = (
    "Since the trend is in doubt, every surprise in GDP poses a question: will it be made up, or "
    "has the trend itself moved? Following Krane (2006), we read forecasters' answer from how they "
    "change their forecasts for later years. A surprise is here a change in the forecast of this "
    "year's growth, and we call the response pass-through. It is about zero if a surprise is "
    "expected to be made up, about one if it is expected to stay, and more if it is expected to "
    "build."
)
_SHARES = (
    "@tables/summary has the intervals, and also the share of a surprise's variance that "
    "forecasters take to be permanent."
)
_MOST_NAMED = 4
_NAMES = {
    "spf": "US Survey of Professional Forecasters (SPF)",
    "panels.weo_usa": "IMF (for the US)",
}


def _name(panel: Panel) -> str:
    return _NAMES.get(panel.name, panel.title)


def _real(results: Results, context: Context) -> list[Panel]:
    return [panel for panel in results.panels if not context.is_simulated(panel.inputs)]


def _with_interval(found: Estimate, form: str) -> str:
    value, low, high = (
        f"{x:{form}}".replace("-", "−") for x in (found.value, found.low, found.high)
    )
    return f"{value} (90% interval {low} to {high})"


def _estimates(panels: Sequence[Panel], measure: str) -> dict[Panel, Estimate]:
    found = {panel: getattr(panel.measured, measure) for panel in panels[:_MOST_NAMED]}
    return {panel: own for panel, own in found.items() if isinstance(own, Estimate)}


def _expected_to_stay(panels: Sequence[Panel]) -> bool:
    found = _estimates(panels, "pass_through")
    return bool(found) and all(own.low > control(p, PASS_THROUGH) for p, own in found.items())


def _pass_through(panels: Sequence[Panel]) -> Finding | None:
    if not (found := _estimates(panels, "pass_through")):
        return None
    sizes = listing(f"{own.value:.2f} at the {_name(panel)}" for panel, own in found.items())
    controls = [control(panel, PASS_THROUGH) for panel in found]
    lasting = [if_all_stays(panel) for panel in found]
    return Finding(
        "Forecasters do not expect a surprise in GDP to be made up. "
        * _expected_to_stay(panels)
        + "For each point of surprise in this year's growth, they move the level that they expect "
        f"some years on by {sizes}. Simulated forecasters who expect every shock to fade "
        f"give medians of at most {listing(cell_text(own, 2) for own in controls)}, and those "
        f"who expect every shock to stay give {listing(cell_text(own, 2) for own in lasting)}.",
        [panel.inputs[0] for panel in found],
        "new",
    )


def _in_brief(panels: Sequence[Panel]) -> Finding | None:
    if not (found := _estimates(panels, "pass_through")):
        return None
    sizes = listing(f"{own.value:.2f} at the {panel.title}" for panel, own in found.items())
    return Finding(
        f"By our own measure, each point of surprise in growth moves the level of GDP that "
        f"forecasters expect by {sizes}."
        + " So they expect a surprise to stay, which agrees with Krane's conclusion."
        * _expected_to_stay(panels),
        [panel.inputs[0] for panel in found],
    )


def _shares(panels: Sequence[Panel], results: Results) -> Finding | None:
    if not (found := _estimates(panels, "share")):
        return None
    shares = listing(f"{_with_interval(own, '.0%')} for the {p.title}" for p, own in found.items())
    highest = max(control(panel, DIRECT) for panel in found)
    return Finding(
        f"The direct estimate of the permanent share is {shares}. Where the truth is zero, it is "
        f"typically {max(highest, 0.01):.0%} or less.",
        [panel.inputs[0] for panel in found],
        "new",
        f"Krane's estimates for Blue Chip give {results.printed.permanent_share:.0%}.",
    )


def _kranes_method(panels: Sequence[Panel]) -> Finding | None:
    """Its worst miss in each panel's shape, where there is no permanent shock."""
    worst = {panel.title: control(panel, KRANE) for panel in panels[:_MOST_NAMED] if panel.caution}
    if not worst:
        return None
    shares = listing(f"{share:.0%} at the {name}'s horizons" for name, share in worst.items())
    return Finding(
        "We give no share by Krane's own method, because it fails its control. In simulated "
        f"forecasts from economies with no permanent shock at all, it finds as much as {shares}.",
        headline="new",
        detail="It takes interpolated half-years for data, and does not see a surprise that has "
        "already been published.",
    )


def _countries(results: Results, panels: Sequence[Panel]) -> Finding | None:
    if results.countries is None or (table := long_panels(results.countries)).empty:
        return None
    bar = max((control(panel, PASS_THROUGH) for panel in panels), default=0.0)
    return Finding(
        f"In the IMF's forecasts for {len(table)} countries, the median pass-through is "
        f"{table['value'].median():.2f}. The whole 90% interval lies above every control in "
        f"{(table['low'] > bar).sum()} of them, and below 1.0 in {(table['high'] < 1).sum()}.",
        [WHOLE_OUTLOOK],
        "new",
    )


def _further(results: Results, context: Context, decomposition: Table) -> Iterator[Finding]:
    if not context.departure("present_forecasters"):
        (share,) = context.scores(decomposition, "0", "e")
        matches, judged = tally(context.scores(decomposition))
        yield Finding(
            f"The paper's estimates imply that the permanent shock makes up {share.ours:.2f} of a "
            f"revision to the current half-year; it prints {share.published}. Of {judged} such "
            f"numbers in Table 3, {matches} match.",
            headline=heading([share]),
        )
    for panel in _real(results, context):
        slopes = {part: own.pass_through for part, own in panel.persistence.measures.items()}
        if parts := [
            f"{_with_interval(own, '.2f')} {part}"
            for part, own in slopes.items()
            if part != WHOLE and isinstance(own, Estimate)
        ]:
            yield Finding(f"The {panel.title}'s pass-through is {listing(parts)}.", panel.inputs)
    for sample, column in list(results.averaging.items())[:1]:
        yield Finding(
            f"In the SPF of {sample}, an individual's revisions vary {column.iloc[-1]:.0f}% "
            "more than the consensus does; Krane's bound for Blue Chip is "
            f"{context.published.value('Appendix 3', column.index[-1], '1992–2005'):.0f}%.",
            ["spf/individual_rgdp"],
        )


def told(results: Results, context: Context, tables: Mapping[str, Table]) -> Section:
    panels = _real(results, context)
    countries = _countries(results, results.panels)
    lasting, models = _pass_through(panels), models_claim(results, context, tables["model_sizes"])
    lacking = "Krane's forecasts are from Blue Chip, a proprietary survey, so we study public ones."
    lesson = (
        "Krane's conclusion, that forecasters take much of a surprise to be permanent, agrees with "
        "these panels. If the public reasons likewise, a weak quarter lowers expected income for "
        "years to come, and so lowers spending by more than a passing loss would."
    )
    shares = _estimates(panels, "share").values()
    agree = shares and all(claims.mostly_permanent(share.value) for share in shares)
    method = _kranes_method([panel for panel in panels if not panel.is_blue_chip])
    stays = _expected_to_stay(panels)
    chapter = Chapter(
        step=FORECASTERS,
        title="Forecasters expect a surprise to last for years"
        if stays
        else "How forecasters read a surprise",
        blocks=[
            _LEAD,
            (lasting, _SHARES, countries),
            Shown("tables/summary"),
        ],
    )
    story = Story(
        summary=[(None if any(p.is_blue_chip for p in panels) else lacking, _in_brief(panels))],
        chapters=[chapter] if lasting else [],
        conclusion=Conclusion(
            holds="In public surveys, forecasters expect a surprise in GDP to stay." * stays,
            fails="On public surveys, Krane's measure of the permanent share fails its control."
            * bool(method),
            new="A measure of forecasters' beliefs that passes its control." * stays,
            forecaster="A model in which GDP returns to a fixed trend is at odds with how "
            "professionals revise their forecasts, though we do not show which is right." * stays,
        ),
        question=[_QUESTION],
        model=_MODEL,
        results=[
            method,
            _shares(panels, results),
            countries and "@figures/pass_through_by_country shows the pass-through by country.",
            Shown("figures/pass_through_by_country"),
        ],
        meaning=[lesson] if agree else [],
        limits=[
            "No public survey has the shape of Blue Chip's. Forecasts that reach only a few years "
            "ahead cannot tell a permanent shock from one that fades very slowly, and the "
            "simulated economies behind the controls are a few simple ones."
        ],
        reference=papers.KRANE,
    )
    left_out = results.leave_out
    return Section(
        title="Forecasters' shocks",
        paper="Krane (2006)",
        model="Surveys from {} to {} are left out.".format(*left_out) if left_out else "",
        claims=[*survey_claims(panels), models],
        story=story,
        findings=list(_further(results, context, tables["decomposition_printed"])),
    )
