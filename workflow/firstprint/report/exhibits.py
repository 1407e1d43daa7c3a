"""What a study hands to the report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import matplotlib.figure
import pandas as pd

from firstprint.report.story import Finding as Finding
from firstprint.report.story import Headline as Headline
from firstprint.report.story import Story

Basis: TypeAlias = Literal[
    "published parameters", "original data", "later vintage", "substitute data"
]


@dataclass(frozen=True)
class Scoring:
    """Marks a table's cells as our values for the printed ones of the same label, row and column.

    `margin` is the part of the tolerance beyond the printed rounding, and `error_margin` the same
    for standard errors. Where an error grows with the estimate, `share` and `error_share` give it
    as a share of the printed value, so that a wild estimate cannot widen its own tolerance.
    docs/scorecard.md has the rules.
    """

    basis: Basis
    margin: pd.DataFrame | float = 0.0
    error_margin: pd.DataFrame | float = 0.0
    not_comparable: str = ""  # the reason, when the numbers are shown side by side but not judged
    remark: str = ""  # tells apart two tables that score the same printed numbers
    except_rows: Mapping[str, "Scoring"] = field(default_factory=dict)
    except_columns: Mapping[str, "Scoring"] = field(default_factory=dict)
    share: pd.DataFrame | float = 0.0
    error_share: pd.DataFrame | float = 0.0
    # The same table after one change, by a phrase that names it. Where a number differs here and
    # matches there, the change is its cause.
    alternatives: Mapping[str, "Table"] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    name: str  # of its files
    title: str
    label: str = ""  # as in the paper, such as "Table 4.5"
    rule: str = ""  # that computed its numbers
    inputs: Sequence[str] = ()  # input keys; none means the paper's parameters alone
    note: str = ""
    warning: str = ""  # shown on its face, such as a fit that did not converge


@dataclass(frozen=True, kw_only=True)
class Table(Exhibit):
    frame: pd.DataFrame
    errors: pd.DataFrame | None = None  # shown in parentheses
    digits: int | Mapping[str, int] | None = None  # decimals, by column or row; else 3 digits
    scoring: Scoring | None = None
    # For numbers from Markov chains: each one's Monte Carlo error, infinite where it is unknown.
    chain_errors: pd.DataFrame | float | None = None
    folded: bool = False  # long detail, closed until the reader opens it


@dataclass(frozen=True, kw_only=True)
class Figure(Exhibit):
    figure: matplotlib.figure.Figure
    data: pd.DataFrame


@dataclass(frozen=True)
class Omitted:
    label: str
    reason: str
    rows: str = "*"  # a pattern, if only some of the exhibit's rows are left out
    part: str = ""  # names those rows

    @property
    def title(self) -> str:
        return f"{self.label}, {self.part}" if self.part else self.label


@dataclass(frozen=True)
class Claim:
    """One of a paper's main claims."""

    text: str
    holds: bool | None  # None if it cannot be tested
    evidence: Finding | str  # or why there is none
    inputs: Sequence[str] = ()
    rules: Sequence[str] = ()  # that computed the evidence
    threshold: str = ""  # in words, to follow "Our threshold is"


@dataclass(frozen=True, kw_only=True)
class Section:
    title: str
    paper: str = ""
    question: str = ""
    model: str = ""  # with a story, only the notation that the tables need
    claims: Sequence[Claim] = ()
    findings: Sequence[Finding | None] = ()  # beyond those that the story and the claims quote
    exhibits: Sequence[Table | Figure] = ()
    omitted: Sequence[Omitted] = ()
    story: Story | None = None  # without one, the paper prints the question, model and findings
