"""Any vintages, written in any layout, read back unchanged; damage raises only our own error."""

import json
import warnings
import zipfile

import numpy as np
import pandas as pd
import pytest
import xlwt
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import firstprint as fp
from firstprint.vintages import period_labels
from firstprint.vintages.reading.layouts.finishing import SENTINELS
from tests.support.made_up import NAN, from_releases, write_workbook
from tests.support.server import validity_rows

pytestmark = pytest.mark.filterwarnings("ignore::firstprint.ReadingNote")


@st.composite
def any_vintages(draw):
    freq = draw(st.sampled_from(["Y", "Q", "M", "W-SAT", "W-WED", "D"]))
    periods = pd.period_range(
        f"{draw(st.integers(1940, 2000))}-03-05", periods=draw(st.integers(2, 6)), freq=freq
    )
    quarters = np.cumsum(draw(st.lists(st.integers(1, 3), min_size=1, max_size=5)))
    dates = pd.PeriodIndex([periods[-1].asfreq("Q") + int(n) for n in quarters]).start_time
    cell = st.sampled_from([NAN, 1.0, 1.234]) | st.floats(-1e9, 1e9).map(
        lambda x: float(f"{x:.12g}")
    )
    row = st.lists(cell, min_size=len(dates), max_size=len(dates))
    table = pd.DataFrame(
        [draw(row) for _ in periods], periods, dates + pd.DateOffset(months=1, days=14)
    )
    assume(table.iloc[:2].notna().any(axis=1).all())  # two neighbours show the frequency
    assume(table.iloc[:, -1].notna().any() and not table.isin(SENTINELS).any(axis=None))
    return fp.Vintages.from_wide(table, "GDP")


def _wide(v, heading="GDP_{:%Y%m%d}"):
    days = (
        period_labels(v.periods) if v.freq[0] == "W" else v.periods.start_time.strftime("%Y-%m-%d")
    )
    table = v.to_wide().set_axis([heading.format(day) for day in v.dates], axis=1)
    return table.set_axis(pd.Index(days, name="observation_date"))


def _rows(table):
    return [[table.index.name, *table.columns], *table.reset_index().to_numpy().tolist()]


def _observations(v):
    """As the API lists them, with one row restated in each vintage that changed nothing."""
    table = v.to_changes()
    days = _wide(v).index[v.periods.get_indexer(table["period"])]
    starts = table["realtime_start"].dt.strftime("%Y-%m-%d")
    ends = (table.groupby("period")["realtime_start"].shift(-1) - pd.Timedelta(days=1)).dt.strftime(
        "%Y-%m-%d"
    )
    values = ["." if x != x else repr(x) for x in table["value"].tolist()]
    return pd.DataFrame(
        {
            "realtime_start": starts,
            "realtime_end": ends.fillna("9999-12-31"),
            "date": days,
            "value": values,
        }
    )


def philadelphia(v, path):
    table = (
        _wide(v)
        .set_axis([f"GDP{d:%y}M{d.month}" for d in v.dates], axis=1)
        .astype(object)
        .fillna("#N/A")
    )
    write_workbook(path, {"GDP": _rows(table.rename_axis("DATE"))})


def old_xls(v, path):
    book, table = xlwt.Workbook(), _wide(v)
    book.add_sheet("README").write(0, 0, "Series ID: GDP")
    # A sheet that starts with an empty vintage could not say whether it withdraws everything.
    split = 1 if table.iloc[:, 1:2].notna().any(axis=None) else table.shape[1]
    for number, part in enumerate(
        p for p in (table.iloc[:, :split], table.iloc[:, split:]) if p.size
    ):
        sheet = book.add_sheet(f"Vintages Starting {number}")
        for r, row in enumerate(_rows(part)):
            for c, cell in enumerate(row):
                sheet.write(r, c, "" if cell != cell else cell)
    book.save(path)


def zipped(v, path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", "Series ID: GDP")
        archive.writestr(
            "obs._by_real-time_period.csv", _by_real_time_period(v).to_csv(index=False)
        )


def _by_real_time_period(v):
    table = _observations(v).replace("9999-12-31", "")
    return table.set_axis(
        ["realtime_start_date", "realtime_end_date", "period_start_date", "GDP"], axis=1
    )


def api_xml(v, path):
    rows = "".join(
        "<observation " + " ".join(f'{k}="{x}"' for k, x in row.items()) + "/>"
        for row in _observations(v).to_dict("records")
    )
    path.write_text(f'<?xml version="1.0"?><observations>{rows}</observations>')


LAYOUTS = {
    "philadelphia.xlsx": philadelphia,
    "by_vintage.csv": lambda v, path: _wide(v).to_csv(path),
    "by_vintage.txt": lambda v, path: _wide(v).to_csv(path, sep="\t", na_rep="."),
    "by_vintage.xls": old_xls,
    "by_period.csv": lambda v, path: _by_real_time_period(v).to_csv(path, index=False),
    "by_period.xlsx": lambda v, path: _by_real_time_period(v).to_excel(path, index=False),
    "by_period.zip": zipped,
    "reply.json": lambda v, path: path.write_text(
        json.dumps({"observations": _observations(v).to_dict("records")})
    ),
    "reply.xml": api_xml,
    "long.parquet": lambda v, path: v.to_long().to_parquet(path),
    "changes.parquet": lambda v, path: v.to_changes().to_parquet(path),
    "long.csv": lambda v, path: v.to_long().to_csv(path),
    "across.csv": lambda v, path: v.to_wide().to_csv(path),
    "down.csv": lambda v, path: _wide(v, "{:%Y-%m-%d}").T.to_csv(path),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=25)
@given(vintages=any_vintages())
def test_round_trip(tmp_path, layout, vintages):
    LAYOUTS[layout](vintages, tmp_path / layout)
    # A later sheet with a single period does not show the frequency.
    options = {"frequency": vintages.frequency} if layout.endswith("xls") else {}
    assert fp.read_vintages(tmp_path / layout, **options) == vintages


@settings(max_examples=25)
@given(vintages=any_vintages())
def test_frames_round_trip(vintages):
    as_fredapi = _observations(vintages).drop(columns="realtime_end")
    as_fredapi = as_fredapi.assign(
        realtime_start=pd.to_datetime(as_fredapi["realtime_start"]),
        date=pd.to_datetime(as_fredapi["date"]),
        value=[pd.NaT if x == "." else float(x) for x in as_fredapi["value"]],
    ).astype(object)
    for frame in (as_fredapi, vintages.to_long(), vintages.to_wide(), vintages.to_changes()):
        assert fp.Vintages.from_frame(frame) == vintages


@pytest.mark.parametrize("layout", LAYOUTS)
def test_damage_raises_only_our_own_error(tmp_path, layout):
    rng, path = np.random.default_rng(7), tmp_path / layout
    LAYOUTS[layout](from_releases(rng.normal(size=(6, 3)).round(2)), path)
    clean, refusals = path.read_bytes(), 0
    for _ in range(60):
        start = rng.integers(len(clean))
        filler = bytes(rng.choice(list(b'0129,;".-\n Q/\x00\xff<{'), rng.integers(4)).tolist())
        end = len(clean) if rng.random() < 0.2 else start + rng.choice([0, len(filler), 9])
        path.write_bytes(clean[:start] + filler + clean[end:])
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", fp.ReadingNote)
                fp.read_vintages(path).releases()
        except fp.FirstprintError as error:
            assert layout in str(error) or "holds no values" in str(error)
            refusals += 1
    assert refusals > 0


def test_a_gap_written_as_a_formula_is_not_read_as_zero(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    rows = [
        ["date", "X_20090130", "X_20090227"],
        ["2008Q3", 1, xlwt.Formula("NA()")],
        ["2008Q4", 0, 0],
    ]
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    book.save(tmp_path / "a.xls")
    empty_result = b"\x03\0\0\0\0\0\xff\xff"
    (tmp_path / "a.xls").write_bytes(
        (tmp_path / "a.xls").read_bytes().replace(empty_result, bytes(8))
    )
    assert fp.read_vintages(tmp_path / "a.xls").latest().to_dict() == {pd.Period("2008Q4"): 0}


def test_every_real_vintage_file_reads(real_snapshot, published_files):
    named = ["GDPC1_2.xls", "GDPC1_2_Vint*", "ROUTPUT*", "alfred_*", "obs.*"]
    paths = [p for pattern in named for p in (published_files / "layouts").glob(pattern)]
    paths += [*(real_snapshot / "alfred").iterdir(), *(real_snapshot / "rtdsm").iterdir()]
    read = {path.name: fp.read_vintages(path) for path in paths}
    assert len(read) == 26
    text = read["GDPC1_2_Vintages_Starting_1991_12_04.txt"].until("2020-12-31")
    assert text == read["GDPC1_2.xls"]  # whose withdrawn values are formulas that store a zero
    assert len(read["ROUTPUTQvQd_2024Q1.xlsx"].dates) == 234
    assert validity_rows(read["GDP.json"]).shape[0] == 3199
    assert (
        len(
            fp.read_vintages(
                published_files / "layouts/GNPCA_first_page.json", partial=True
            ).periods
        )
        == 20
    )
    for name in ("GDP.xlsx", "DGS10.xls"):
        assert fp.read_series(published_files / "layouts" / name).index.freqstr == "Q-DEC"
