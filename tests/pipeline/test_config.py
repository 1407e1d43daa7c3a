import pytest

import firstprint as fp
from firstprint.pipeline.config import configure, read_yaml

TEXT = (
    "# réglages\neffort: full\nfrozen_at: 2009-02-15\nwelfare:\n  calibration:\n    sigma_r: 5e-3\n"
)


@pytest.fixture
def load(tmp_path):
    def load(content):
        (tmp_path / "c.yaml").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return configure(read_yaml(tmp_path / "c.yaml"), "c.yaml")

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_config_reads_however_it_was_saved(load, encoding):
    config = load(TEXT.replace("\n", "\r\n").encode(encoding))
    assert config["frozen_at"] == "2009-02-15"
    assert config["welfare"]["calibration"]["sigma_r"] == 0.005
    assert config["welfare"]["calibration"]["beta"] == 0.99
    assert config["welfare"]["cycles"]["samples"] == 100_000


def test_one_effort_can_be_changed_alone(load):
    assert load("welfare: {paths: {quick: 123}}")["welfare"]["paths"] == 123
    assert load("seed: 010")["seed"] == 10


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\nseed: 2", "c.yaml, line 2: 'seed' is set twice"),
        ("welfare:\n\tpaths: 1", "line 2.*not tabs"),
        ("Effort: full", "unknown config key 'Effort'. Did you mean 'effort'"),
        (
            TEXT.replace("5e-3", "0,005"),
            "sigma_r is '0,005'; it must be a number, with a decimal point",
        ),
        (TEXT.replace("5e-3", ".nan"), "sigma_r is 'nan'"),
        ("frozen_at: 2009-02-30", "frozen_at is '2009-02-30'; it must be a date"),
        ("frozen_at: 1/2/2009", "it must be a date"),
        ("seed: 1.0", "a whole number"),
        ("welfare: 3", "a block of settings"),
        ("live: {fred_url: 'file:///x'}", "http or https"),
        ("live: {requests_per_second: 10}", "at most 2"),
        ("revisions: {series: {mine: {title: x}}}", "either input or file"),
        ("version: 2", "later firstprint"),
        ("- a", "must hold lines"),
        ("a: &a [*a]", "refers to itself"),
    ],
)
def test_mistakes_are_named(load, text, message):
    with pytest.raises(fp.FirstprintError, match=message):
        load(text)
