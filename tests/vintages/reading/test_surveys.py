"""The SPF, the Greenbook and the ECB's survey, read as they are published."""

import zipfile

import numpy as np
import pandas as pd
import pytest

import firstprint as fp
from tests.support.made_up import write_workbook
from tests.support.publishers import ecb_survey

pytestmark = pytest.mark.filterwarnings("ignore::firstprint.ReadingNote")
SPF = [
    ["YEAR", "QUARTER", *(f"RGDP{n}" for n in "123456AB")],
    [2018, 4, 100, 101, 102, 103, 104, 105, 99, 103],
    [2019, 1, 200, 204, 206, 208, "#N/A", "#N/A", 207, 211],  # a new base, and a shutdown
    [2019, 2, 205, 207, 209, 211, 213, 215, 208, 212],
]


def test_a_round_holds_only_its_own_forecasts_and_is_never_dated_early(tmp_path):
    file = write_workbook(tmp_path / "mean_rgdp_level.xlsx", {"Mean_Level": SPF})
    spf = fp.read_vintages(file)
    assert list(spf.dates.strftime("%F")) == ["2018-11-30", "2019-03-22", "2019-05-31"]
    late = spf.as_of("2019-03-22")
    assert (str(late.index[0]), list(late)) == ("2018Q4", [200, 204, 206, 208])
    assert list(spf.transform("growth").as_of("2019-03-22").round(2)) == [2, 0.98, 0.97]
    assert fp.read_archive(file)["RGDP.annual"].as_of("2019-03-21")["2019"] == 103


def test_the_greenbook_has_its_true_days_and_its_rates_are_not_transformed_again(tmp_path):
    rows = [
        ["DATE", "gRGDPB1", "gRGDPF0", "gRGDPF1", "GBdate"],
        [2008.3, 2.0, 1.0, 0.5, 20080910],
        [2008.4, -1.0, -1.3, None, "20081022"],
    ]
    staff = fp.read_vintages(write_workbook(tmp_path / "GB.xlsx", {"gRGDP": rows}), sheet="gRGDP")
    assert list(staff.as_of("2008-10-21")) == [2, 1, 0.5]
    assert staff.as_of("2008-10-22").rename(str).to_dict() == {"2008Q3": -1, "2008Q4": -1.3}
    with pytest.raises(fp.FirstprintError, match="already holds forecasts of a rate"):
        staff.transform("annualized")


def test_the_ecbs_year_on_year_rates_pass_for_nothing_else(tmp_path):
    (file := tmp_path / "spf.zip").write_bytes(ecb_survey())
    euro = fp.read_archive(file)
    assert euro["growth.annual"].as_of("2009-05-31").rename(str).to_dict() == {"2009": -3.5}
    quarterly = euro["growth.quarterly_yoy"]
    levels = fp.example("uk")["gdp"]
    with pytest.raises(fp.FirstprintError, match="transform 'yoy'"):
        fp.backtest(lambda d, p: [0] * 4, levels.transform("growth"), steps=4, rivals=quarterly)
    euro.to_parquet(tmp_path / "kept.parquet")
    kept = fp.read_archive(tmp_path / "kept.parquet")["growth.quarterly_yoy"]
    assert (kept.rate, kept.forecasts) == ("yoy", True)


def test_a_cell_that_is_no_number_is_named(tmp_path):
    rows = [*SPF[:2], [2019, 1, 200, "n.a.?", *SPF[2][4:]]]
    with pytest.raises(fp.FirstprintError, match="D3"):
        fp.read_vintages(write_workbook(tmp_path / "mean.xlsx", {"Mean_Level": rows}))


def test_every_round_of_the_spf_equals_the_raw_cells(real_snapshot):
    file = real_snapshot / "spf" / "mean_rgdp_level.xlsx"
    spf, raw = fp.read_vintages(file), pd.read_excel(file, engine="calamine")
    for day, (year, quarter, *cells) in zip(spf.dates, raw.iloc[:, :8].to_numpy(), strict=True):
        survey = pd.Period(year=int(year), quarter=int(quarter), freq="Q")
        expected = pd.Series(cells, pd.period_range(survey - 1, periods=6), float).dropna()
        assert spf.as_of(day).to_dict() == expected.to_dict()
        assert 58 <= (day - survey.start_time).days <= 153


def test_every_greenbook_equals_the_raw_cells(real_snapshot):
    file = real_snapshot / "greenbook" / "GBweb_Row_Format.xlsx"
    staff = fp.read_vintages(file, sheet="gRGDP")
    for row in pd.read_excel(file, "gRGDP", engine="calamine").to_dict("records"):
        quarter = pd.Period(f"{row['DATE']:.1f}".replace(".", "Q"))
        cells = {quarter - n: row[f"gRGDPB{n}"] for n in range(1, 5)}
        cells |= {quarter + n: row[f"gRGDPF{n}"] for n in range(10)}
        found = staff.as_of(pd.Timestamp(str(row["GBdate"])))
        assert found.dropna().to_dict() == pd.Series(cells).dropna().to_dict()


def test_the_ecbs_rounds_equal_the_raw_cells_and_follow_their_publication(published_files):
    folder = published_files / "world" / "ecb_spf"
    growth = fp.read_archive(file := folder / "SPF_individual_forecasts_by_round.zip")[
        "growth.annual"
    ]
    assert round(growth.as_of("2009-05-31")["2009"], 4) == -3.3931
    days = pd.Series(growth.dates, pd.period_range("1999Q1", periods=len(growth.dates), freq="Q"))
    with zipfile.ZipFile(file) as members:
        for survey in days.index[::13]:
            text = members.read(f"{survey}.csv").decode("latin-1")
            table = text[text.index("GROWTH") : text.index("EXPECTED UNEMP")].splitlines()
            cells = [line.split(",") for line in table if line.startswith(f"{survey.year + 1},")]
            mean = np.mean([float(row[2]) for row in cells if row[2]])
            assert growth.as_of(days[survey])[str(survey.year + 1)] == pytest.approx(mean)
    listed = pd.read_csv(folder / "spf_deadlines_raw.csv", index_col=0).iloc[:, -1]
    published = pd.to_datetime(listed, dayfirst=True).set_axis(
        pd.PeriodIndex(listed.index, freq="Q")
    )
    assert ((days - published).dropna().dt.days >= 0).all()
