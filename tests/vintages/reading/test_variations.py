"""Files as people save them read like clean ones, or are refused by name."""

import datetime as dt

import pytest

import firstprint as fp
from tests.support.made_up import NAN, triangle, write_workbook

DATES = ["2008-10-30", "2009-01-30", "2009-04-29"]
VALUES = [[999.5, 1000.25, 1000.25], [NAN, 1234.5, 1230], [NAN, NAN, -7.5]]
CLEAN = """period,2008-10-30,2009-01-30,2009-04-29
2008Q3,999.5,1000.25,1000.25
2008Q4,,1234.5,1230
2009Q1,,,-7.5
"""
EXPECTED = triangle(VALUES, "2008Q3", DATES)
pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "gdp.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return fp.read_vintages(path, **options)

    return read


def relabelled(labels):
    text = CLEAN
    for old, new in zip(("2008Q3", "2008Q4", "2009Q1"), labels, strict=True):
        text = text.replace(old, new)
    return text


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows code page": ("Données révisées – €\n" + CLEAN.replace(",,", ",–,")).encode("cp1252"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"').replace("1230", '"1,230"'),
    "thousands points": CLEAN.replace(",", ";").replace(".", ",").replace("1230", "1.230"),
    "thousands spaces": CLEAN.replace("1230", "1\u202f230").replace("1234", "1 234"),
    "typographic minus": CLEAN.replace("-7.5", "−7.5"),
    "title rows": "Real GDP, billions\nUpdated,2009-05-01\n\n" + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "footnote": CLEAN + "\nSource: made up\n\x1a",
    "padding": CLEAN.replace(",", " , "),
    "empty columns": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "letter case": CLEAN.swapcase(),
    "rows reversed": "\n".join([CLEAN.splitlines()[0], *CLEAN.splitlines()[:0:-1]]),
    "American vintages": CLEAN.replace(
        "2008-10-30,2009-01-30,2009-04-29", "10/30/2008,1/30/2009,4/29/2009"
    ),
    "German vintages": CLEAN.replace(
        "2008-10-30,2009-01-30,2009-04-29", "30.10.2008,30.01.2009,29.04.2009"
    ),
    **{
        f"missing as {mark}": CLEAN.replace(",,,", f",{mark},{mark},")
        for mark in (".", "NA", "#N/A", "n/a", "NaN", "-", "null", "..")
    },
}


@pytest.mark.parametrize("kind", SAVED)
def test_saved_forms(read, kind):
    assert read(SAVED[kind]) == EXPECTED


@pytest.mark.parametrize(
    "labels",
    [
        ("2008:Q3", "2008:Q4", "2009:Q1"),
        ("2008-q3", "2008-q4", "2009-q1"),
        ("Q3 2008", "Q4 2008", "Q1 2009"),
        ("7/1/2008", "10/1/2008", "1/1/2009"),
        ("1/7/2008", "1/10/2008", "1/1/2009"),
        ("2008-09-30", "2008-12-31", "2009-03-31"),
        ("2008-07-01 00:00:00", "2008-10-01T00:00:00", "2009-01-01"),
        ("39630", "39722", "39814"),
    ],
)
def test_quarter_labels(read, labels):
    assert read(relabelled(labels)) == EXPECTED


@pytest.mark.parametrize(
    "labels",
    [
        ("2007M11", "2007M12", "2008M1"),
        ("Nov 2007", "December 2007", "jan 2008"),
        ("2007:11", "2007:12", "2008:01"),
        ("2007-11", "2007-12", "2008-01"),
        ("11/1/2007", "12/1/2007", "1/1/2008"),
        ("30 Nov 2007", "31 Dec 2007", "31 Jan 2008"),
        ("200711", "200712", "200801"),
    ],
)
def test_month_labels(read, labels):
    assert read(relabelled(labels)) == triangle(VALUES, "2007-11", DATES, "M")


LONG = "period,vintage,value\n2008Q3,2008-10-30,1.5\n2008Q3,2009-01-30,1.5\n2008Q4,2009-01-30,2.5\n"
REFUSED = {
    "a word": (CLEAN.replace("1234.5", "n.a.?"), r'gdp.csv, cell C3: "n.a.\?" is not a number'),
    "infinity": (CLEAN.replace("1234.5", "1e999"), "cell C3.* is not a number"),
    "two decimal marks": (CLEAN.replace("1234.5", '"12,5"'), "cell C3.*decimal point"),
    "an unquoted comma": (CLEAN.replace("1234.5", "1,234.5"), "cell E3.*no heading"),
    "a cut-off row": (CLEAN[:-7], "cell C4.*cut off"),
    "a bad period": (CLEAN.replace("2008Q4", "2008Q5"), 'cell A3: "2008Q5" is not a period'),
    "a bad vintage": (CLEAN.replace("2009-01-30", "2009-02-30"), "cell C1"),
    "mixed frequencies": (CLEAN.replace("2008Q4", "2008"), "cell A3.*different kind"),
    "a repeated period": (CLEAN.replace("2008Q4", "2008Q3"), "cell A3.*same period as cell A2"),
    "a repeated vintage": (CLEAN.replace("2009-04-29", "2009-01-30"), "cell D1.*same vintage"),
    "quarter or month": (relabelled(["2007:3", "2007:4", "2008:1"]), "cell A2.*quarter or a month"),
    "a contradiction": (LONG + "2008Q4,2009-01-30,9\n", "cell C5.*contradicts.*cell C4"),
    "day or month": (
        LONG.replace("2008-10-30", "10/11/2008").replace("2009-01-30", "1/2/2009"),
        "cell B2.*date_order",
    ),
    "thousands or decimals": (
        LONG.replace(",", ";").replace(".5", ".500"),
        "cell C2.*option decimal",
    ),
    "no header": (LONG.replace("vintage", "when"), "found no header"),
    "no data": (LONG.splitlines()[0], "no data"),
    "nothing": ("", "gdp.csv is empty"),
    "a web page": ("<!DOCTYPE html><html></html>", "web page"),
    "no vintages": ("observation_date,GDP\n2008-01-01,1\n2008-04-01,2\n", "without vintage dates"),
    "one page of a reply": ('{"count": 9, "observations": [{"date": "2008"}]}', "1 of 9"),
    "two series": ("date,A_20090130,B_20090130\n2008Q3,1,2\n", "option series"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_refusals_name_the_cell_and_the_cause(read, kind):
    content, message = REFUSED[kind]
    with pytest.raises(fp.FirstprintError, match=message):
        read(content)


def test_options_settle_what_the_file_cannot(read):
    assert str(read(REFUSED["day or month"][0], date_order="dmy").dates[0].date()) == "2008-11-10"
    assert list(read(REFUSED["thousands or decimals"][0], decimal=",").latest()) == [1500, 2500]
    assert read(REFUSED["no header"][0], vintage_column="When") == read(LONG)
    assert read(REFUSED["quarter or month"][0], frequency="quarterly").frequency == "quarterly"
    assert list(read(REFUSED["two series"][0], series="b").latest()) == [2]
    with pytest.raises(fp.FirstprintError, match="Unknown reading option 'shet'"):
        read(LONG, shet="a")


def test_a_choice_between_readings_is_never_silent(read):
    dropped = LONG + "2008Q4,2009-04-29,2.5\n"
    with pytest.warns(fp.ReadingNote, match="read as withdrawn"):
        assert list(read(dropped).latest()) == [2.5]
    assert list(read(dropped, absent="unchanged").latest()) == [1.5, 2.5]
    with pytest.warns(fp.ReadingNote, match="thousands separator"):
        assert list(read(LONG.replace("1.5", '"1,500"').replace("2.5", "25")).latest()) == [
            1500,
            25,
        ]
    with pytest.warns(fp.ReadingNote, match="two-digit years"):
        read(relabelled(["Nov-07", "Dec-07", "Jan-08"]))


def test_a_validity_that_ends_withdraws_the_value(read):
    text = (
        "period_start_date,GDP,realtime_start_date,realtime_end_date\n"
        "2008-07-01,1,2008-10-30,2009-01-29\n2008-10-01,2,2009-01-30,\n"
    )
    assert list(read(text).latest()) == [2]
    with pytest.raises(fp.FirstprintError, match="cell D2.*overlaps"):
        read(text + "2008-07-01,3,2009-01-01,\n")


def test_workbooks_with_notes_serials_and_several_sheets(tmp_path):
    header = ["date", *(dt.datetime.fromisoformat(day) for day in DATES)]
    rows = [
        ["Title"],
        [],
        header,
        *([s, *v] for s, v in zip((39630, 39722, 39814), VALUES, strict=True)),
    ]
    path = write_workbook(tmp_path / "a.xlsx", {"README": [["About"]], "Data": rows})
    assert fp.read_vintages(path) == EXPECTED
    write_workbook(path, {"GDP": rows, "GNP": rows})
    with pytest.raises(fp.FirstprintError, match="several tables: GDP, GNP"):
        fp.read_vintages(path)
    assert fp.read_vintages(path, sheet="gnp") == EXPECTED
    write_workbook(path, {"Data": [header, [39630, 1, True, 1], [39722, 1, 1, 1]]})
    with pytest.raises(fp.FirstprintError, match='cell C2: "True" is not a number'):
        fp.read_vintages(path)
