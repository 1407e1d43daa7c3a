"""Every public function and class explains itself, and its examples run."""

import doctest
import importlib
import inspect
import re

import pytest

from firstprint.files import PACKAGE
from tests.support.commands import ROOT

PACKAGES = ("", ".vintages", ".backtesting", ".revisions", ".welfare", ".labor")
PACKAGES += (".forecasters", ".beliefs")
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (importlib.import_module(f"firstprint{package}") for package in PACKAGES)
    for name in module.__all__
    if inspect.isclass(getattr(module, name)) or inspect.isfunction(getattr(module, name))
}
WITH_EXAMPLES = [
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(PACKAGE.rglob("*.py"))
    if re.search(r"(?m)>>> .*(?<!SKIP)$", path.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_gives_its_parameters_its_result_and_an_example(name):
    text = inspect.getdoc(public := PUBLIC[name])
    assert "Examples\n---" in text and ">>> " in text
    if inspect.isfunction(public):
        assert "Returns\n---" in text
        described = text.partition("Parameters\n---")[2]
        assert [p for p in inspect.signature(public).parameters if p not in described] == []


def test_the_api_reference_has_every_public_name():
    listed = re.findall(r"::: (.*)", (ROOT / "docs/api.md").read_text("utf-8"))
    assert {PUBLIC[name] for name in listed} == set(PUBLIC.values())


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_give_what_they_show(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testmod(importlib.import_module(module))
    assert result.attempted and not result.failed
