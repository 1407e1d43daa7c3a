"""What a study's prose may use besides its results, so that its words follow its numbers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from firstprint.report.exhibits import Headline, Table
from firstprint.report.formats import listing
from firstprint.report.published import Published, fits
from firstprint.report.scorecard import DIFFERS, MATCH, Score, score_table
from firstprint.report.style import Recessions


@dataclass(frozen=True)
class Context:
    published: Published
    recessions: Recessions  # of the United States
    simulated: Sequence[str] = ()  # input keys
    changed: Mapping[str, Sequence[str]] = field(default_factory=dict)  # settings, by rule
    study: str = ""

    def is_simulated(self, inputs: Sequence[str]) -> bool:
        return not set(inputs).isdisjoint(self.simulated)

    def departure(self, *rules: str) -> str:
        """Says which of the paper's settings behind these rules the user has changed, if any."""
        names = list(dict.fromkeys(name for rule in rules for name in self.changed.get(rule, ())))
        return f"This run changes {listing(names)} from the paper's values." if names else ""

    def scores(self, table: Table, rows: str = "*", columns: str = "*") -> list[Score]:
        """Of the cells that fit the patterns."""
        simulated, changed = self.is_simulated(table.inputs), self.departure(table.rule)
        scores = score_table(self.study, table, self.published, simulated, changed)
        return [s for s in scores if fits(s.row, rows) and fits(s.column, columns)]


def heading(scores: Iterable[Score], otherwise: Headline = "") -> Headline:
    """Where a finding that quotes these numbers belongs. It replicates only if they all match."""
    verdicts = {score.verdict for score in scores}
    return "differs" if DIFFERS in verdicts else "replicates" if verdicts == {MATCH} else otherwise


def printed(score: Score) -> str:
    return f"The paper prints {score.published.replace('-', '−')}."


def tally(scores: Iterable[Score]) -> tuple[int, int]:
    """How many match, and how many could be judged."""
    verdicts = [score.verdict for score in scores]
    return verdicts.count(MATCH), verdicts.count(MATCH) + verdicts.count(DIFFERS)
