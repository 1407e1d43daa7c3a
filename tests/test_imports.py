"""Data flows one way, and so do imports."""

import ast
from graphlib import TopologicalSorter
from itertools import accumulate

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


def dotted(module):
    return ".".join(("firstprint", *module.with_suffix("").parts)).removesuffix(".__init__")


def rooms(name):
    return accumulate(f"{part}/" for part in name.split("."))


def test_no_modules_and_no_rooms_import_each_other_in_a_circle():
    """Imports by name count too, except the one that joins the types to the readers."""
    files = {dotted(p.relative_to(PACKAGE)): p.relative_to(PACKAGE) for p in PACKAGE.rglob("*.py")}
    graph = {}
    for name, module in files.items():
        used = {own if own in files else own.rpartition(".")[0] for own in imports(module)}
        calls = (n for n in nodes(module) if isinstance(n, ast.Call))
        by_name = {
            getattr(n.args[0], "value", "") for n in calls if ast.unparse(n.func) == "import_module"
        }
        graph[name] = (used | by_name) & files.keys()
        for other in used & files.keys():  # and the two rooms in which their paths part
            pairs = zip(rooms(name), rooms(other), strict=False)
            for ours, theirs in [pair for pair in pairs if pair[0] != pair[1]][:1]:
                graph.setdefault(ours, set()).add(theirs)
    graph["firstprint.vintages.lookup"].remove("firstprint.vintages.reading")
    assert len(list(TopologicalSorter(graph).static_order())) > len(files)


@pytest.mark.parametrize("study", sorted(STUDIES))
def test_every_study_has_pure_claims_and_one_text(study):
    home = next(p.parent for p in (PACKAGE / study).rglob("claims.py"))
    claims = (home / "claims.py").relative_to(PACKAGE)
    assert not {"report", "pandas", "exhibits"} & {p for n in imports(claims) for p in n.split(".")}
    worded = [
        p.name for p in (home / "exhibits").glob("*.py") if "Finding(" in p.read_text("utf-8")
    ]
    assert "text.py" in worded and all(name.startswith("text") for name in worded)


def test_one_module_reaches_into_snakemake():
    users = {m.name for m in MODULES if any(n.split(".")[0] == "snakemake" for n in imports(m))}
    assert users == {"snakemake_internals.py"}
