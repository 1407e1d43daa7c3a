"""One series on the terminal."""

import textwrap

import pandas as pd

from firstprint.report.formats import cell_text, printable
from firstprint.revisions import labels
from firstprint.revisions.analysis import ALL, Analysis
from firstprint.revisions.exhibits.verdicts import subject, verdicts, warnings

_SHORT_LIST = (
    "periods",
    "mean",
    labels.SD,
    labels.MEAN_ABSOLUTE,
    labels.NOISE_TO_SIGNAL,
    "autocorrelation",
    "days to settle",
)


def statistics_table(analysis: Analysis) -> pd.DataFrame:
    table = analysis.statistics.astype(object)
    table.loc["periods"] = [int(count) for count in table.loc["periods"]]
    return table


def paragraphs(texts: dict[str, str], width: int) -> str:
    """Each text beside its topic."""
    return "\n".join(
        textwrap.fill(
            printable(text),
            width,
            initial_indent=f"{topic:<20}",
            subsequent_indent=" " * 20,
            break_on_hyphens=False,
        )
        for topic, text in texts.items()
    )


def terminal_summary(analysis: Analysis, width: int = 100) -> str:
    first = warnings(analysis)
    parts = [
        paragraphs(first, width),
        textwrap.fill(f"{printable(analysis.vintages.name)}. {subject(analysis)}", width),
    ]
    if analysis.has_verdicts:
        table = statistics_table(analysis)
        shown = table.loc[table.index.intersection(_SHORT_LIST)].map(cell_text).rename_axis(None)
        shown = shown.rename(columns={"recessions": "US recessions"})
        parts.append(shown.to_string(header=list(shown) != [ALL]).replace("−", "-"))
    others = {topic: text for topic, text in verdicts(analysis).items() if topic not in first}
    parts.append(paragraphs(others, width))
    return "\n\n".join(filter(None, parts))
