"""The first two steps of the paper's argument: how large revisions are, and how predictable."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firstprint.report.exhibits import Finding, Table
from firstprint.report.formats import listing
from firstprint.report.story import PREDICTABILITY, SIZE, Block, Chapter, Conclusion, Shown
from firstprint.revisions import labels
from firstprint.revisions.analysis import ALL
from firstprint.revisions.hypotheses import LEVEL
from firstprint.revisions.study import claims
from firstprint.revisions.study.eras import LATE
from firstprint.revisions.study.exhibits import text_of_eras as eras
from firstprint.revisions.study.exhibits.evidence import Evidence, by_series, outcomes
from firstprint.revisions.study.exhibits.guesses import LONG, OTHER, PANDEMIC_HELD, total_row
from firstprint.revisions.study.exhibits.replays import by_place
from firstprint.revisions.study.exhibits.results import Results, Series, inputs_of
from firstprint.revisions.study.exhibits.retold import reversals
from firstprint.revisions.study.false_alarms import worst_rates
from firstprint.revisions.study.replay import gap_statistics
from firstprint.revisions.track_record import HELD

GROWTH = ("growth", "annualized", "yoy")
_WORTH_ADJUSTING = 0.9  # a guess's error over the first release's
_TERMS = (
    "If an agency uses all that is known, nobody can foresee its revisions, which are then called "
    "news. If the first release is the final value plus an error, they are called noise, and a "
    "user can do better than the agency. We look for three signs of that. A bias is a mean "
    "revision other than zero. Revisions are predictable with hindsight if a regression on what "
    "was public at the first release is significant over the whole sample. They are predictable "
    "in real time if the first release is significantly beaten by one of two simple rules, fitted "
    "only to revisions known on the day: adding their mean, or such a regression."
)


@dataclass(frozen=True, eq=False)
class Argument:
    results: Results
    series: Sequence[Series]  # with `samples`, the main group
    samples: Sequence[str]
    tables: Mapping[str, Table]

    @cached_property
    def evidence(self) -> list[Evidence]:
        """By sample. The last describes today."""
        return [Evidence(by_series(self.series, s), inputs_of(self.series)) for s in self.samples]

    def _by_sample(self, words: Sequence[str], noun: str = "") -> str:
        """`3 of 15 US series in 1966–2000, and 0 of 15 since 2001`."""
        first, *later = words
        years = "" if self.samples[0] == ALL else f" in {self.samples[0]}"
        if later == [first]:
            return f"{first}{noun}, both{years} and since"
        since = "".join(f", and {own} since {self.samples[1][:4]}" for own in later)
        return f"{first}{noun}{years}{since}"

    def _count(self, claim: str) -> str:
        counts = [own.count(claim) for own in self.evidence]
        return self._by_sample(counts, f" {self.series[0].place} series")

    def _reversals(self) -> tuple[Finding | None, bool]:
        one = self.series[0]
        turned, missed = reversals(one.analysis)
        if turned.empty:
            return None, False
        is_growth = one.analysis.transform in GROWTH
        what = "the growth of {} had sped up or slowed" if is_growth else "{} had risen or fallen"
        falls = (
            f"Of the {len(missed)} periods in which growth is now known to have been negative, "
            f"{missed.sum()} were first published without a fall."
        )
        text = (
            f"In {turned.mean():.0%} of {len(turned)} periods, the first release was wrong, by "
            f"today's data, about whether {what.format(one.in_a_sentence)}."
        )
        found = Finding(text, [one.key], "new", falls * (is_growth and len(missed) > 1))
        return found, bool(turned.mean() >= claims.OFTEN_REVERSED)

    def _gap(self) -> list[Block]:
        if not (replays := by_place(self.results.replays)):
            return []
        place, (key, replay) = next(iter(replays.items()))
        gaps = gap_statistics(replay.gaps)
        then, cut = gaps["correlation, real time"], gaps["correlation, cut off"]
        found = Finding(
            f"In {place} data, the gap that could have been computed at the time has the opposite "
            f"sign to the later one in {gaps[labels.WRONG_SIGN]:.0%} of {gaps['quarters']} "
            f"quarters, and the two correlate at {then:.2f}.",
            [key],
            detail="As a control, we take the revisions out, by cutting the later data off at each "
            f"date. The correlation is then {cut:.2f}."
            + " So revisions are the lesser trouble. The greater is that a trend is poorly known "
            "at the end of a sample." * bool(cut < (1 + then) / 2),
        )
        lead = (
            "What users compute from the data changes too. The output gap is the distance of GDP "
            "from its trend, or smooth long-run path, and guides monetary policy "
            "(@figures/output_gap)."
        )
        caption = (
            "The output gap as it could have been computed in each quarter (real time), and from "
            "the last vintage used (final). The trend is Hodrick and Prescott's, which is a smooth "
            "curve through the data."
        )
        return [(lead, found), Shown("figures/output_gap", caption)]

    @cached_property
    def size(self) -> Chapter:
        sizes = [own.table[labels.NOISE_TO_SIGNAL] for own in self.evidence]
        medians, now = [f"{own.median():.0%}" for own in sizes], sizes[-1]
        subject = typical = self.series[0].title
        if len(self.series) > 1:
            subject = f"the median of {len(self.series)} {self.series[0].place} series"
            typical = f"the typical {self.series[0].place} series"
        measured = Finding(
            f"For {subject}, the standard deviation of revisions was "
            + self._by_sample(medians, " of the series' own")
            + ".",
            inputs_of(self.series),
            detail=f"That relative size {'now ' * (len(sizes) > 1)}runs from "
            f"{now.min():.0%} ({now.idxmin()}) to {now.max():.0%} ({now.idxmax()})."
            * (len(now) > 1),
        )
        turned, changes_story = self._reversals()
        is_large = self.evidence[-1].holds(claims.SIZE)
        answer = "are large" if is_large else "are modest"
        if changes_story:
            answer += f" {'and' if is_large else 'but'} change what we believe happened"
        method = (
            f"We measure a revision {self.series[0].analysis.comparison}, and judge its size by "
            "how much the series itself varies. Periods that are not yet final are left out"
        )
        span = self.results.leave_out
        method += ", and so are {} to {}.".format(*span) if span else "."
        method += " Where we compare with today's data or the last vintage instead, we say so."
        return Chapter(
            step=SIZE,
            answer=answer,
            blocks=[(method, measured), turned, *self._gap()],
            finding=(measured, turned),
            abstract=f"In {typical}, they vary {medians[-1]} as much as the series itself.",
        )

    def _guess(self) -> tuple[Finding | None, str]:
        """The replay of the likely final values, and what a forecaster should take from it."""
        if (table := self.tables.get("likely_values")) is None:
            return None, ""
        totals = {
            g: table.frame.loc[total_row(g)]
            for g in (LONG, OTHER)
            if total_row(g) in table.frame.index
        }
        ratios = {g: own[labels.RMSE_RATIO] for g, own in totals.items()}
        if not ratios or np.isnan(list(ratios.values())).any():
            return None, ""
        where = {
            LONG: "the US series on which it was designed",
            OTHER: "others, a few of which are other vintages of the same statistics"
            if LONG in totals
            else "these series, which had no part in its design",
        }
        total, span = next(iter(totals.values())), self.results.guess_settings.get("leave_out")
        text = (
            "We also replayed a fuller guess at the final value, which adds to the published "
            "figure what earlier revisions made predictable. The median ratio of its error to the "
            f"first release's was {listing(f'{r:.2f} on {where[g]}' for g, r in ratios.items())}."
        )
        held = listing(f"{own[HELD]:.0%}" for own in totals.values())
        detail = (
            "Bands around it, which are drawn from past errors and should hold 90% of final "
            f"values, held {held}"
        )
        detail += ", leaving out {:.4} to {:.4}".format(*span) if span else ""
        if not np.isnan(total[PANDEMIC_HELD]):
            which = " on the former" * (len(totals) > 1)
            detail += f". In 2020 and 2021 they held {total[PANDEMIC_HELD]:.0%}{which}"
        advice = (
            "Expect little from adjusting a first release, and put a margin of error around it."
            if total[labels.RMSE_RATIO] > _WORTH_ADJUSTING
            else "Adjust a first release by its past revisions, and put a margin around it."
        )
        advice += f" Our 90% bands held {held} of final values in ordinary years"
        advice += ", on two sets of series." if len(totals) > 1 else "."
        return Finding(text, table.inputs, "", f"{detail}."), advice

    def _character(self) -> Finding | None:
        """Of the leading series, since the cost of revisions depends on their kind."""
        one = self.series[0]
        kinds = {own.table["character"].get(one.title) for own in self.evidence}
        if kinds not in ({"news"}, {"noise"}):
            return None
        kind, other = ("news", "noise") if "news" in kinds else ("noise", "news")
        return Finding(
            f"Revisions to {one.in_a_sentence} look like {kind}"
            + " in both periods" * (len(self.evidence) > 1)
            + f": a test rejects that they are pure {other}, and not that they are pure {kind}.",
            [one.key],
        )

    def _is_predictable(self, evidence: Evidence) -> bool:
        return any(map(evidence.holds, (claims.HINDSIGHT, claims.REAL_TIME)))

    def _foresight(self) -> str:
        now = self.evidence[-1]
        if now.holds(claims.REAL_TIME):
            return "can partly be predicted"
        if now.holds(claims.HINDSIGHT) is None:
            return ""
        if now.holds(claims.HINDSIGHT):
            return "can be predicted, but mostly with hindsight"
        was_easier = self._is_predictable(self.evidence[0])
        return f"are {'now ' * was_easier}mostly hard to predict"

    def _all_years(self) -> Finding | None:
        """The longest sample has the most power, and may disagree with the latest."""
        if len(self.samples) < 2:
            return None
        name = list(self.results.samples)[1]
        whole = Evidence(by_series(self.series, name), inputs_of(self.series))
        ratio = whole.table[labels.REAL_TIME_RATIO].median()
        return Finding(
            f"Over all the years, {name}, revisions are predictable with hindsight for "
            f"{whole.count(claims.HINDSIGHT)} series, and in real time for "
            f"{whole.count(claims.REAL_TIME)}."
            + " So the later years alone do not show that the patterns are gone."
            * self._is_predictable(whole)
            + f" The median series' error under the better rule is {ratio:.2f} times the first "
            "release's"
            + ", so in no sample do simple rules gain much" * self._gains_little(whole)
            + ".",
            whole.inputs,
        )

    def _gains_little(self, *others: Evidence) -> bool:
        medians = [own.table[labels.REAL_TIME_RATIO].median() for own in (*self.evidence, *others)]
        return bool(min(medians) > _WORTH_ADJUSTING)

    @cached_property
    def predictability(self) -> Chapter:
        inputs, rates = inputs_of(self.series), worst_rates(self.results.rejection_jobs)
        hindsight, real_time, low = (
            Finding(f"{words} {self._count(claim)}.", inputs, "new")
            for claim, words in {
                claims.HINDSIGHT: "With hindsight, revisions could be predicted for",
                claims.REAL_TIME: "At the time, simple corrections beat the first release for",
                claims.LOW: "Series by series, first releases were significantly too low for",
            }.items()
        )
        control = (
            "The control is simulated revisions that are pure news. There our tests raise false "
            f"alarms about {max(rates[test] for test in claims.TESTS.values()):.0%} of the time, "
            "for the worst kind that this run simulates. They take news to be as likely up as "
            "down, and are wrong more often if it is not."
        )
        blocks: list[Block] = [(_TERMS, control, self._character())]
        brief = ""
        if table := self.tables.get("eras"):
            lead = "@tables/eras sets the years that Aruoba (2004) studied beside those since."
            shorter, brief = eras.shortness(self.results, table)
            blocks += [(lead, hindsight, shorter), Shown("tables/eras")]
            each = "@tables/summary_since has each series in the later years."
            blocks += [(real_time, eras.real_time(table), each), Shown("tables/summary_since")]
            blocks.append((self._all_years(), eras.forecasters(table)))
        else:
            lead = "@tables/summary has each series."
            blocks += [(lead, hindsight, real_time), Shown("tables/summary")]
        blocks.append(self._guess()[0])
        pooled, stage = self.tables.get("pooled_bias"), self.results.eras
        blocks.append((low, eras.pooled_bias(stage.pooled, pooled) if pooled and stage else None))
        return Chapter(
            step=PREDICTABILITY,
            answer=self._foresight(),
            title="Can revisions be predicted?",
            blocks=[*blocks, *eras.missed_recessions(self.results, self.tables)],
            finding=(real_time, hindsight, brief),
            abstract="Fewer series show patterns than in earlier decades, which a shorter sample "
            "could partly explain." * bool(brief),
        )

    def conclusion(self) -> Conclusion:
        now, results = self.evidence[-1], self.results
        beaten = outcomes(now.table)[claims.REAL_TIME]
        names = "; ".join(beaten.index[beaten])
        pooled = results.eras.pooled if results.eras and "pooled_bias" in self.tables else None
        is_gone = pooled is not None and eras.bias_has_faded(pooled)
        found = results.recessions
        is_tested = "recessions" in self.tables and found and len(eras.held_out(found))
        survives = bool(is_tested and found and eras.beyond_news(found))
        has_eras = len(self.samples) > 1
        all_large = all(own.holds(claims.SIZE) for own in self.evidence)
        faded = self._is_predictable(self.evidence[0]) and not self._is_predictable(now)
        is_proven = pooled is not None and pooled.at[LATE, "p of the change"] < LEVEL
        is_hard = now.holds(claims.HINDSIGHT) is False and not self._is_predictable(now)
        return Conclusion(
            holds=(
                f"Revisions are large{', in the later years as in the earlier' * has_eras}."
                * all_large,
                f"In most series{' of the later years' * faded} they are hard to predict."
                * is_hard,
                "In the typical series, simple rules gain little from predicting them."
                * (self._gains_little() and len(self.series) > 1),
                "First releases are too rosy in recessions, beyond what news explains." * survives,
            ),
            fails=(
                "The predictability that hindsight finds in the earlier years no longer shows in "
                "most series." * faded,
                "A tendency of first releases to be too low can no longer be detected." * is_gone,
                "But the later sample is too short to prove a change." * (faded and not is_proven),
                "We do not confirm that first releases miss recessions by more than news explains."
                * bool(is_tested and not survives),
            ),
            new="Tests that allow for rounding, and for one vintage revising many periods at once"
            + (", with the evidence carried to the present." if has_eras else "."),
            forecaster=self._guess()[1],
            statistical_office=(
                "Publish with each release the typical size of its revisions.",
                f"Look first at the series where a simple rule beats the first release ({names})."
                * bool(names),
            ),
        )
