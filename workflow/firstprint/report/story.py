"""A study told to a reader who lacks its paper. The PDF and the HTML report both print it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Text:
    """A paragraph. It is left out if it rests on simulated `inputs`.

    `@figures/NAME` and `@tables/NAME` become the number of an exhibit that the story shows.
    """

    text: str
    inputs: Sequence[str] = ()


@dataclass(frozen=True)
class Equation:
    formula: str  # in Typst's notation


@dataclass(frozen=True)
class Shown:
    """One of the section's exhibits. It is left out if it is missing or simulated."""

    exhibit: str  # `figures/NAME` or `tables/NAME`
    caption: str = ""  # by default the exhibit's own title and note


Block: TypeAlias = str | Text | Equation | Shown


@dataclass(frozen=True, kw_only=True)
class Story:
    summary: Sequence[Block] = ()  # a sentence or two, for the abstract and the terminal
    opening: Sequence[Block] = ()  # an example of why revisions matter
    question: Sequence[Block] = ()
    model: Sequence[Block] = ()
    results: Sequence[Block] = ()
    meaning: Sequence[Block] = ()  # follows the verdicts on the claims
    limits: Sequence[Block] = ()
    reference: str = ""
