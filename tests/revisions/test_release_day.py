"""The newest release: what it changed, its kind, and that nothing later is in view."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import firstprint as fp
from firstprint.revisions.exhibits.latest.records import as_json
from firstprint.revisions.exhibits.latest.terminal import overview_text, release_text
from firstprint.revisions.exhibits.latest.words import summary
from firstprint.revisions.release_day import latest_releases
from tests.support.made_up import payrolls

JOBS = payrolls(160)  # its last vintage is of 1978-05-15
WIDE = JOBS.to_wide()


def release(levels, day=None, transform="diff", final=None):
    releases, _ = latest_releases({"jobs": levels}, transform, final, day or levels.dates[-1])
    return releases["jobs"]


def with_last_revised(by):
    table = WIDE.copy()
    table.iloc[-2:, -1] += by
    return fp.Vintages.from_wide(table)


@settings(max_examples=15)
@given(
    st.integers(0, len(JOBS.dates) - 2),
    st.integers(0, 27),
    st.integers(0, 2**32 - 1),
    st.sampled_from(["level", "diff", "growth"]),
    st.sampled_from([None, "third", "6m"]),
)
def test_later_vintages_change_nothing_as_of_an_earlier_day(last, wait, seed, transform, final):
    rng, day = np.random.default_rng(seed), JOBS.dates[last] + pd.Timedelta(days=wait)
    # Other days, more periods at both ends, a new base, gaps, and values that allow no growth.
    periods = pd.period_range(WIDE.index[0] - 5, WIDE.index[-1] + 5)
    days = day + pd.to_timedelta(rng.integers(1, 60, 8).cumsum(), "D")
    values = rng.choice([np.nan, -1, 1.5, 1.5], (len(periods), 8)) * rng.uniform(5e4, 6e4, 8)
    later = pd.DataFrame(values, periods, days)
    changed = fp.Vintages.from_wide(pd.concat([WIDE.iloc[:, : last + 1], later], axis=1), "jobs")
    worlds = (
        {"jobs": JOBS.until(day)},
        {"jobs": JOBS},
        {"jobs": changed, "new": fp.Vintages.from_wide(later)},
    )

    def printed(archive):
        try:
            releases, failures = latest_releases(archive, transform, final, day)
        except fp.FirstprintError as error:
            return str(error)
        return release_text(releases["jobs"]), as_json(releases, failures)

    assert len(set(map(printed, worlds))) == 1


def test_a_benchmark_is_set_against_benchmarks_and_a_routine_release_against_the_others():
    benchmark, routine = release(JOBS, "1978-02-20"), release(JOBS, "1978-03-20")
    assert (benchmark.kind, routine.kind) == ("benchmark", "routine")
    assert set(benchmark.peers.index.month) == {2} and len(benchmark.peers) == 11
    assert benchmark.size > routine.peers.max() and benchmark.rank < 1
    steps = WIDE.diff().diff(axis=1).abs().sum()
    pd.testing.assert_series_equal(routine.peers, steps[routine.peers.index], check_names=False)
    assert routine.rank == pytest.approx((routine.peers < steps["1978-03-15"]).mean())


def test_a_large_revision_is_unusual_and_comes_first_among_several():
    archive = {"a": JOBS, "big": with_last_revised(900), "short": JOBS.until("1965-05-01")}
    releases, failures = latest_releases(archive, "diff", None, "1978-05-15")
    assert list(releases) == ["big", "a", "short"]
    assert summary(releases["big"])["How unusual"].startswith("Unusually large")
    assert summary(releases["short"])["How unusual"].startswith("Too early to tell")
    assert "short: The history is too short" in overview_text(releases, failures)


def test_a_series_that_revises_old_values_in_every_release_has_no_benchmarks():
    moved = WIDE + np.random.default_rng(0).normal(size=WIDE.shape)
    assert release(fp.Vintages.from_wide(moved)).kind == "routine"


def test_a_new_base_is_named_and_only_growth_is_guessed():
    table = WIDE.copy()
    table.iloc[:, -1] *= 1.25
    levels, growth = (release(fp.Vintages.from_wide(table), None, t) for t in ("level", "growth"))
    assert "new base year or new units" in summary(growth)["Kind of release"]
    assert growth.new_base == pytest.approx(1.25) and len(growth.revised) == 2 and growth.outlook
    assert levels.outlook is None and "--transform growth" in summary(levels)["Caution"]


@pytest.mark.parametrize(("day", "is_stale"), [("1978-06-20", False), ("1978-07-20", True)])
def test_an_old_vintage_brings_a_warning(day, is_stale):
    assert ("66 days old" in summary(release(JOBS, day)).get("Caution", "")) == is_stale


def test_a_vintage_may_add_nothing_or_withdraw_a_value():
    table = WIDE.assign(later=WIDE.iloc[:, -1].iloc[:-1])
    found = release(fp.Vintages.from_wide(table.rename(columns={"later": "1978-05-20"})))
    assert found.kind == "update" and "Withdrawn: 1978-04" in summary(found)["Newest value"]


def test_a_series_that_was_never_revised_says_so():
    rate = fp.Vintages.unrevised(JOBS.latest())
    assert "take the published values as final" in summary(release(rate))["Likely final value"]


@pytest.mark.parametrize(
    ("day", "columns", "kind"),
    [
        ("2009-03-20", ("EMPLOY09M2", "EMPLOY09M3"), "routine"),
        ("2010-02-20", ("EMPLOY10M1", "EMPLOY10M2"), "benchmark"),
    ],
)
def test_two_days_of_payrolls_agree_with_the_workbooks_cells(
    real_snapshot, snapshot_inputs, day, columns, kind
):
    book = CalamineWorkbook.from_path(real_snapshot / "rtdsm/employMvMd.xlsx")
    header, *rows = book.get_sheet_by_index(0).to_python()
    cells = pd.DataFrame(rows, columns=header).set_index("DATE")[list(columns)]
    raw = cells.apply(pd.to_numeric, errors="coerce").diff().set_axis(["before", "after"], axis=1)
    raw = raw[raw["after"].notna() & (raw["after"] != raw["before"])]
    found = release(snapshot_inputs["rtdsm/employMvMd"], day)
    record = json.loads(as_json({"jobs": found}, {}))
    changes = pd.DataFrame(record["changes"]).set_index("period")
    assert list(changes.index) == [period.replace(":", "-") for period in raw.index]
    np.testing.assert_array_equal(changes[["before", "after"]], raw)
    assert record["sum_of_revisions"] == (raw["after"] - raw["before"]).sum()
    assert record["kind"] == kind and (len(raw) > 60) == (kind == "benchmark")
    assert f"is {raw['after'].iloc[-1]:,.0f}, after" in release_text(found)
    assert [row["published"] for row in record["likely_values"]][-3:] == list(raw["after"][-3:])
