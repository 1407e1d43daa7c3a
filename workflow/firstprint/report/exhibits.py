"""What a study hands to the report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import matplotlib.figure
import pandas as pd

Basis: TypeAlias = Literal[
    "published parameters", "original data", "later vintage", "substitute data"
]


@dataclass(frozen=True)
class Scoring:
    """Marks a table's cells as our values for the printed ones of the same label, row and column.

    `margin` is the part of the tolerance beyond the printed rounding, and `error_margin` the same
    for standard errors. docs/scorecard.md has the rule that sets them.
    """

    basis: Basis
    margin: pd.DataFrame | float = 0.0
    error_margin: pd.DataFrame | float = 0.0
    not_comparable: str = ""  # the reason, when the numbers are shown side by side but not judged
    remark: str = ""  # tells apart two tables that score the same printed numbers
    except_rows: Mapping[str, "Scoring"] = field(default_factory=dict)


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


@dataclass(frozen=True)
class Finding:
    text: str
    inputs: Sequence[str] = ()
    headline: Literal["", "replicates", "differs", "new"] = ""  # its place on the first screen


@dataclass(frozen=True, kw_only=True)
class Section:
    title: str
    paper: str = ""
    question: str = ""
    model: str = ""
    findings: Sequence[Finding] = ()
    exhibits: Sequence[Table | Figure] = ()
    omitted: Sequence[Omitted] = ()
