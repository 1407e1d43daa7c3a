"""The text of `firstprint latest`: against reading its file, and on ten times the vintages."""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

from firstprint import read_vintages
from firstprint.revisions.exhibits.latest.terminal import release_text
from firstprint.revisions.release_day import latest_release
from tests.benchmarks.case import Case
from tests.support.made_up import payrolls, write_workbook

VINTAGES = 736  # as in the Philadelphia Fed's workbook of payrolls
_FOLDER = tempfile.TemporaryDirectory()


def text(levels):
    fresh = replace(levels, changes=replace(levels.changes))  # with nothing cached
    return release_text(latest_release(fresh, "diff", None, levels.dates[-1]))


def workbook():
    """The real one if a snapshot is named, and otherwise a made-up one with as many vintages."""
    if snapshot := os.environ.get("FIRSTPRINT_TEST_SNAPSHOT"):
        return Path(snapshot, "rtdsm/employMvMd.xlsx")
    wide = payrolls(VINTAGES).to_wide()
    rows = [["DATE", *wide.columns.strftime("%Y-%m-%d")]]
    rows += [[str(period), *row] for period, row in zip(wide.index, wide.values, strict=True)]
    return write_workbook(Path(_FOLDER.name, "jobs.xlsx"), {"jobs": rows})


def latest_text():
    levels = read_vintages(path := workbook())

    def check(printed, read):
        assert f"is {read.latest().diff().iloc[-1]:,.0f}" in printed and "Track record" in printed

    return Case(lambda: text(levels), "reading the workbook", lambda: read_vintages(path), check)


def latest_scaling():
    short, long = payrolls(VINTAGES), payrolls(10 * VINTAGES)

    def check(printed, ten):
        assert all("Track record" in own for own in (printed, *ten))

    return Case(
        lambda: text(long),
        "ten runs on a tenth of the vintages",
        lambda: [text(short) for _ in range(10)],
        check,
    )


CASES = [latest_text, latest_scaling]
