"""What goes wrong between firstprint and a service: delays, resets, blocks, proxies and TLS."""

import json
import shutil
import subprocess
import urllib.request

import pytest

import firstprint as fp
from firstprint.files import sha256
from firstprint.pipeline.config import configure
from firstprint.sources.download import connection
from firstprint.sources.download.manifest import read_manifest
from firstprint.sources.download.transport import Settings
from tests.support import publishers as made
from tests.support.commands import firstprint, succeeded, write_config
from tests.support.publishers import GDP
from tests.support.server import KEY, serving


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    path = tmp_path_factory.mktemp("tls") / "loopback.pem"
    command = (
        "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=loopback -keyout - -addext"
    )
    made_now = subprocess.run(
        [*command.split(), "subjectAltName=IP:127.0.0.1"], capture_output=True, check=True
    )
    path.write_bytes(made_now.stdout)
    return path


@pytest.fixture
def secure(certificate, monkeypatch):
    for name in connection.BUNDLE_VARIABLES:
        monkeypatch.delenv(name, raising=False)
    with serving(certificate=certificate) as service:
        service.vintages["GDP"] = GDP
        yield service


@pytest.fixture
def command(service, tmp_path):
    def command(*arguments, live=None, **environment):
        settings = {"live": service.urls | {"backoff_seconds": 0} | (live or {})}
        config = write_config(tmp_path / "c.yaml", settings)
        return firstprint("fetch", *arguments, "--config", config, cwd=tmp_path, **environment)

    return command


def test_the_settings_defaults_are_the_configs_and_outlast_freds_gateway():
    assert {"snapshot": "snapshot"} | vars(Settings()) == configure()["live"]
    assert Settings().timeout_seconds > 60


@pytest.mark.parametrize("gateway_seconds", [0.2, 20])
def test_a_slow_window_is_halved_whichever_side_gives_up_first(
    service, fetch, tmp_path, gateway_seconds
):
    service.widest_window, service.gateway_seconds = 1, gateway_seconds
    fetch("GDP", timeout_seconds=1.5)
    assert fp.read_vintages(tmp_path / "alfred/GDP.csv") == GDP
    # The dates; four vintages and two, which fail; then one at a time.
    assert len(set(service.requests)) == len(service.requests) == 1 + 2 + 4


def test_an_http_proxy_alone_leaves_https_working(secure, certificate, fetch, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    for name in ("no_proxy", "NO_PROXY", "https_proxy", "HTTPS_PROXY", "http_proxy"):
        monkeypatch.delenv(name, raising=False)
    before = urllib.request._opener
    with serving() as proxy:  # it answers for whatever address it is asked
        monkeypatch.setenv("HTTP_PROXY", proxy.urls["fred_url"].removesuffix("/fred"))
        proxy.vintages["GDP"] = GDP
        assert [fetch("GDP", **secure.urls), fetch("GDP", **secure.urls)] == ["new", "unchanged"]
        assert not proxy.requests
        assert fetch("GDP") == "unchanged"
        assert proxy.requests[0].startswith("http://127.0.0.1")
    assert urllib.request._opener is before


@pytest.mark.parametrize("variable", connection.BUNDLE_VARIABLES)
def test_a_certificate_failure_names_its_cure_which_works(
    secure, certificate, fetch, monkeypatch, variable
):
    with pytest.raises(fp.FirstprintError, match=f"certificate of 127.0.0.1.*{variable}"):
        fetch("GDP", **secure.urls)
    monkeypatch.setenv(variable, str(certificate.with_name("absent.pem")))
    with pytest.raises(fp.FirstprintError, match=f"{variable} names .*absent.pem"):
        fetch("GDP", **secure.urls)
    monkeypatch.setenv(variable, str(certificate))
    assert fetch("GDP", **secure.urls) == "new"


def test_certifis_authorities_serve_where_the_system_has_none(
    secure, certificate, fetch, monkeypatch
):
    monkeypatch.setattr(connection.certifi, "where", lambda: str(certificate))
    monkeypatch.setattr(connection, "_context", connection._context.__wrapped__)
    assert fetch("GDP", **secure.urls) == "new"


def test_an_unknown_philadelphia_name_gets_the_address_and_the_nearest_series(fetch):
    with pytest.raises(fp.FirstprintError, match=r"/xlsx/ROUTPTQvQd.xlsx.*rtdsm/ROUTPUTQvQd"):
        fetch("ROUTPTQvQd")


def test_a_reset_is_retried(service, fetch):
    service.faults = ["reset", None, "reset"]
    assert fetch("GDP") == "new"


def test_a_reset_during_the_handshake_is_retried(secure, certificate, fetch, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    secure.dropped_connections = 2
    assert fetch("GDP", **secure.urls) == "new"
    assert sum("reset the connection" in line for line in fetch.progress) == 2


@pytest.mark.parametrize(
    ("trouble", "words", "asked"),
    [
        ("blocked", "another network", 1),
        ("key", "does not accept the key", 1),
        ("down", "Cannot reach", 0),
    ],
)
def test_a_service_that_is_closed_is_asked_once_and_the_others_go_on(
    service, command, trouble, words, asked
):
    with serving() as stopped:
        pass
    service.faults = [403] * (trouble == "blocked")
    result = command(
        *("GDP", "fred/RATE", "fred/GDP", "PQvQd"),
        live={"fred_url": stopped.urls["fred_url"]} if trouble == "down" else {},
        FRED_API_KEY="wrong" if trouble == "key" else KEY,
    )
    assert (result.returncode, result.stdout) == (1, "[4/4] rtdsm/PQvQd: new\n")
    assert words in result.stderr and "2 more from fred" in result.stderr
    assert "fred_url" not in result.stderr
    assert sum("/fred/" in path for path in service.requests) == asked


def test_a_released_snapshot_refreshes_and_keeps_the_users_own_panel(service, command, tmp_path):
    (folder := tmp_path / "snapshot/alfred").mkdir(parents=True)
    (folder / "GDP.csv").write_text(
        f"realtime_start,period,GDP\n{GDP.dates[0]:%Y-%m-%d},2008Q3,1.0\n"
    )
    (panel := tmp_path / "snapshot/panels/weo_usa.csv").parent.mkdir()
    panel.write_text("survey,target,growth\n2026-04,2026,2\n")
    record = {"file": "alfred/GDP.csv", "address": "a", "retrieved": "2026-01-01T00:00:00+00:00"}
    manifest = {"files": {"alfred/GDP": record | {"sha256": sha256(folder / "GDP.csv")}}}
    (folder.parent / "manifest.json").write_text(json.dumps(manifest | {"format_version": 1}))
    assert succeeded(command()).stdout.startswith("[1/1] alfred/GDP: 3 new vintages")
    assert list(read_manifest(folder.parent)) == ["alfred/GDP"] and "2026" in panel.read_text()


def test_the_check_asks_each_source_once_and_never_shows_the_key(service, command, tmp_path):
    key = "DEU.Q.B1GQ_Q.XDC._T.202410"
    service.files["mean_rgdp10_level"] = service.files["PQvQd"]
    service.pages |= made.ons_pages("realtimedatabaseforukgdpabmi", b"") | {
        made.OECD + key: made.oecd_reply(key, [("DEU", 202410, "2024-Q2", 1, 0)]),
        f"{made.EUROSTAT}ei_na_q_vtg/Q..SCA.CLV05_MEUR.EA": made.eurostat_reply(
            "revdate,geo", ["2024-Q1"], {"2024-05-01,EA": ["1 "]}
        ),
        f"{made.BUNDESBANK}Q.DE.Y.A.AG1.CA010.A.I": made.lines(
            ",15.05.2024,15.08.2024", "2024-Q1,1,2"
        ),
        **made.ecb_pages("Q.S0.S.G_GDPM_TO_C.E", [], ["2024-Q1,1"]),
    }

    def states(result):
        assert KEY not in result.stdout + result.stderr
        return dict(line.split()[:2] for line in result.stdout.splitlines()[1:])

    first = states(result := command("--check"))
    assert result.returncode == 1 and first.pop("github") == "failed"
    assert list(first.values()) == ["ok"] * 7 and len(service.requests) == 8
    service.faults = [400]  # its message quotes the request
    assert states(command("--check"))["fred"] == "failed"
    assert not (tmp_path / "snapshot").exists()
