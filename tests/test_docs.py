"""Run the examples in the docs, on made-up files."""

import re
import shlex
from pathlib import Path

import pytest
import typer

from firstprint import read_vintages
from firstprint.cli import app
from firstprint.pipeline.config import configure, read_yaml
from firstprint.sources.forecasts import read_panel
from firstprint.sources.loading import Source, load
from tests.support.commands import ROOT, firstprint, succeeded

PAGES = [ROOT / "README.md", *ROOT.glob("*/README.md"), *sorted(ROOT.glob("docs/*.md"))]
PAGES = [page for page in PAGES if not page.parent.name.startswith(".")]


def examples(language):
    return [
        pytest.param(block, id=f"{page.relative_to(ROOT)}")
        for page in PAGES
        if page.name != "tutorial.md"  # test_following_the_docs.py takes its blocks in order
        for block in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    load(Source("panels/blue_chip")).data.to_csv(folder / "panel.csv", index=False)
    return folder


@pytest.mark.parametrize("block", examples("python"))
def test_python_examples_run(block, files, monkeypatch, capsys):
    monkeypatch.chdir(files)
    exec(block, {})
    assert ("print(" in block) == bool(capsys.readouterr().out)
    assert all(Path(name).stat().st_size for name in re.findall(r'savefig\("(.*?)"', block))


@pytest.mark.parametrize("block", [b for b in examples("sh") if "firstprint " in b.values[0]])
def test_commands_on_one_file_run_and_the_others_parse(block, files):
    for line in re.findall(r"firstprint (\w[^&\n]*)", block):
        name, *arguments = shlex.split(line.partition(" -- ")[0], comments=True)
        if name in ("releases", "latest", "revisions"):
            assert len(succeeded(firstprint(name, *arguments, cwd=files)).stdout) > 500
            assert "--report" not in arguments or "<img" in (files / arguments[-1]).read_text(
                "utf-8"
            )
        else:
            context = typer.main.get_command(app).commands[name].make_context(name, arguments)
            assert context.command.name == name


@pytest.mark.parametrize("block", examples("yaml"))
def test_config_examples_are_valid(block, tmp_path):
    (tmp_path / "c.yaml").write_text(block)
    assert configure(read_yaml(tmp_path / "c.yaml")) != configure()


@pytest.mark.parametrize("block", examples("csv"))
def test_file_examples_read(block, tmp_path):
    (path := tmp_path / "example.csv").write_text(block)
    table = read_panel(path) if block.startswith("survey") else read_vintages(path).to_long()
    assert len(table) == block.count("\n") - 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], anchor
