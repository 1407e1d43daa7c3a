"""Data flows one way, and so do imports."""

import ast

import pytest

from firstprint.files import PACKAGE
from tests.support.commands import ROOT

STUDIES = {path.stem for path in (ROOT / "config/published").glob("*.yaml")}
BASICS = {"arrays", "code_digest", "compiled", "errors", "files", "renamed", "seeds", "settings"}
MAY_IMPORT = {
    "vintages": set(),
    "econometrics": {"vintages"},
    "backtesting": {"vintages", "econometrics"},
    "sources": {"vintages"},
    "report": {"sources"},
    "pipeline": {"vintages", "sources"},
    "verification": {"report"},
    **dict.fromkeys(STUDIES, frozenset({"vintages", "econometrics", "backtesting"})),
    **dict.fromkeys(BASICS, frozenset()),
}
MODULES = [
    path.relative_to(PACKAGE)
    for path in sorted(PACKAGE.rglob("*.py"))
    if path.relative_to(PACKAGE).parts[0] not in ("cli", "__init__.py", "__main__.py")
]


def nodes(module):
    return ast.walk(ast.parse((PACKAGE / module).read_text(encoding="utf-8")))


def imports(module):
    for node in nodes(module):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module}: the code digest follows absolute imports"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("part", sorted({m.parts[0].removesuffix(".py") for m in MODULES}))
def test_each_part_imports_only_what_lies_before_it(part):
    for module in (m for m in MODULES if m.parts[0].removesuffix(".py") == part):
        allowed = {part, *BASICS, *MAY_IMPORT[part]}
        if "exhibits" in module.parts:
            allowed |= {"report", "sources"}
        used = {name.split(".")[1] for name in imports(module) if name.startswith("firstprint.")}
        assert used <= allowed, module


def test_model_code_opens_no_files_and_knows_neither_snakemake_nor_plotting():
    models = [m for m in MODULES if m.parts[0] in {*STUDIES, "econometrics"}]
    assert len(models) > 50
    for module in (m for m in models if "exhibits" not in m.parts):
        for name in imports(module):
            assert not {
                "matplotlib",
                "snakemake",
                "pathlib",
                "pickle",
                "exhibits",
                "reading",
            } & set(name.split(".")), module
        calls = {
            ast.unparse(n.func).rpartition(".")[2] for n in nodes(module) if isinstance(n, ast.Call)
        }
        assert not calls & {"open", "read_csv", "read_parquet", "to_csv", "loadtxt"}, module
