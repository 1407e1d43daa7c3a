"""Real files of other publishers, against their raw cells as pandas reads them."""

import numpy as np
import pandas as pd
import pytest

import firstprint as fp

pytestmark = pytest.mark.filterwarnings("ignore::firstprint.ReadingNote")


@pytest.fixture
def world(published_files):
    return published_files / "world"


def cells(path, sheet=0, **options):
    return pd.read_excel(path, sheet, engine="calamine", **options)


def check(vintages, raw, fewest):
    """`raw` has periods down, and its vintages across in order."""
    raw = raw.apply(pd.to_numeric, errors="coerce").dropna(how="all")
    raw.index = pd.PeriodIndex(raw.index, freq=vintages.freq)
    first = vintages.release(1).dropna()
    assert len(first) >= fewest
    assert first.to_dict() == raw.bfill(axis=1).iloc[:, 0][first.index].to_dict()
    assert vintages.latest().dropna().to_dict() == raw.iloc[:, -1].dropna().to_dict()


def test_the_ons_with_its_typo_and_repeated_labels(world):
    (path,) = (world / "ons").iterdir()
    sheets = list(cells(path, [2, 3, 4, 5], header=3, index_col=0).values())
    raw = pd.concat(sheets, axis=1).rename(index=lambda label: label[3:] + label[:2])
    vintages = fp.read_vintages(path)
    check(vintages, raw, 245)
    assert len(vintages.dates) == raw.shape[1]
    for label, day in (("Feb-772", "1978-02-15"), ("Aug-98 [1995 prices]", "1998-09-15")):
        assert list(vintages.as_of(day)) == list(raw[label].dropna())


def test_the_bank_of_england(world):
    archive = fp.read_archive(path := world / "boe/real-expenditure-long-run.xlsx")
    assert len(archive) == 7
    for name, vintages in archive.items():
        check(vintages, cells(path, name, header=3, index_col=0), 150)


def test_the_bundesbank(world):
    (path,) = (world / "bundesbank").iterdir()
    check(fp.read_vintages(path), pd.read_csv(path, index_col=0), 350)


def test_the_oecd(world):
    raw = pd.read_csv(path := world / "oecd/SVK_gdp_level.csv")
    check(fp.read_vintages(path), raw.pivot(index="time_period", columns="edition"), 95)
    raw = pd.read_csv(path := world / "oecd/EA20_GDP_reply_EXCERPT.csv")
    check(fp.read_vintages(path), raw.set_index("TIME_PERIOD")[["OBS_VALUE"]], 0)


def test_eurostat(world):
    raw = pd.read_csv(path := world / "eurostat/estat_ei_na_q_vtg_filtered_en.csv.gz")
    check(
        fp.read_vintages(path),
        raw.pivot(index="TIME_PERIOD", columns="revdate", values="OBS_VALUE"),
        40,
    )
    path = world / "eurostat/estat_ei_is_m_vtg_DE_FR_EA.tsv.gz"
    raw = pd.read_csv(path, sep="\t", index_col=0, dtype=str).rename(columns=str.strip)
    rows = raw[raw.index.str.endswith(",SCA,B-D,I21,DE")].sort_index()
    check(fp.read_vintages(path, series="DE.SCA.I21"), rows.T, 15)
    assert len(fp.read_archive(path, series="FR")) > 3


def test_the_ecbs_history(world):
    raw = pd.read_csv(path := world / "ecb/includeHistory_EXCERPT.csv")
    vintages, values = fp.read_vintages(path), raw.dropna(subset="OBS_VALUE")
    assert list(vintages.as_of("2001-01-03")) == list(values["OBS_VALUE"][:9])
    assert list(vintages.latest()) == list(values["OBS_VALUE"][-3:])
    assert str(vintages.as_of("2007-05-08").index[0]) == "1995"


def test_the_ecbs_bulk_files(world):
    archive, files = fp.read_archive(world / "ecb/bulk"), sorted((world / "ecb/bulk").iterdir())
    tables = [pd.read_csv(p, header=1, index_col=0, encoding="latin-1", dtype=str) for p in files]
    name = next(iter(archive))
    raw = pd.concat(
        [table.loc[table.index.fillna("").str.match(r"Q\d"), name] for table in tables], axis=1
    )
    check(archive[name], raw.rename(index=lambda label: label[3:7] + label[:2]), 2)


def test_the_new_york_fed(world):
    archive = fp.read_archive(world / "nyfed")
    tables = [cells(path, index_col=0) for path in sorted((world / "nyfed").iterdir())]
    assert list(archive) == list(tables[0]) and archive["GDPC1"].frequency == "quarterly"
    for name in archive:
        check(archive[name], pd.concat([table[name] for table in tables], axis=1, sort=True), 0)


def test_the_beas_blocks(world):
    archive = fp.read_archive(path := world / "bea/gdp-gdi-vintage-history.xlsx")
    raw = cells(path, 1, header=None, dtype=str)
    raw = raw.assign(period=raw[0].ffill(), value=pd.to_numeric(raw[4], errors="coerce"))
    newest_first = raw.dropna(subset="value").groupby("period")["value"]
    releases = archive["Real GDP"].releases().rename(index=str)
    assert releases["first"].to_dict() == newest_first.last().to_dict()
    assert releases["latest"].to_dict() == newest_first.first().to_dict()


def test_the_imfs_forecasts(world):
    raw = pd.read_parquet(path := world / "imf/WEOforecasts_prefilter.parquet")
    raw = raw.query("ISOAlpha_3Code == 'DEU' and target == 'ngdp_rpch'")
    raw = raw.assign(round=raw["forecast_year"] + (raw["forecast_season"] == "F") / 2)
    wide = raw.pivot(index="target_year", columns="round", values="prediction").rename(index=str)
    check(fp.read_vintages(path, series="DEU.ngdp_rpch", absent="withdrawn"), wide, 30)


def test_the_philadelphia_feds_table_of_releases(published_files):
    raw = cells(
        path := published_files / "checks/routput_first_second_third.xlsx", "DATA", header=4
    )
    np.testing.assert_array_equal(fp.read_vintages(path).releases(), raw.iloc[:-1, 1:])


@pytest.mark.parametrize(
    "name",
    ["fred_md/fred_md_current_2019.csv", "nyfed/2016-06-29.xls", "ecb/bulk/quarterly_200101.csv"],
)
def test_a_lone_vintage_is_refused_as_such(world, name):
    with pytest.raises(fp.FirstprintError, match="only one vintage"):
        fp.read_vintages(world / name)
