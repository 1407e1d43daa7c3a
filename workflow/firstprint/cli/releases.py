"""`firstprint releases`."""

import sys
import warnings

from firstprint.cli.arguments import ConfigFile, File, Reading, Transform, located
from firstprint.errors import ReadingNote


def releases(
    file: File, transform: Transform = "level", option: Reading = None, config: ConfigFile = None
) -> None:
    """Print each period's first three releases and latest value as CSV."""
    from firstprint.vintages import period_labels
    from firstprint.vintages.reading import read_vintages

    file, options = located(file, option, config)
    vintages = read_vintages(file, **options).transform(transform)
    if len(vintages.dates) == 1:
        warnings.warn(f"{file.name} holds only one vintage, and so no releases.", ReadingNote, 1)
    table = vintages.releases()
    table = table.set_axis(period_labels(table.index))
    # A level keeps every digit. The last digits of a computed rate are only rounding.
    form = {"level": _every_digit, "diff": "%.15g"}.get(transform, "%.12g")
    sys.stdout.write(table.to_csv(float_format=form, lineterminator="\n"))


def _every_digit(value: float) -> str:
    return repr(float(value)).removesuffix(".0")
