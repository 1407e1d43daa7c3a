"""Fingerprints of code: a file together with every firstprint module that it imports.

Snakemake sees only a rule's script and numba only a kernel's own file. Both key on these digests
instead, so that an edit anywhere below reruns the rule and recompiles the kernel.
"""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from firstprint.files import PACKAGE
from firstprint.renamed import homes


def _module_files(dotted: str) -> Iterator[Path]:
    """The files that importing `dotted` runs: each package's __init__, then the module."""
    top, *parts = dotted.split(".")
    if top != "firstprint":
        return
    folder = PACKAGE
    for part in parts:
        folder = folder / part
        for candidate in (folder / "__init__.py", folder.with_suffix(".py")):
            if candidate.is_file():
                yield candidate


@cache
def direct_imports(path: Path) -> frozenset[Path]:
    """Imports at any depth of the file, except those made only for type checking."""
    names: list[str] = []
    pending: list[ast.AST] = [ast.parse(path.read_bytes(), filename=str(path))]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{home}.{a.name}" for home in homes(str(node.module)) for a in node.names]
        elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
            pending += [c for c in ast.iter_child_nodes(node) if not isinstance(c, ast.expr)]
    return frozenset(file for name in names for file in _module_files(name))


def imported_files(path: Path) -> set[Path]:
    """`path` and all that it imports from firstprint, directly or not."""
    found, pending = {path}, [path]
    while pending:
        fresh = direct_imports(pending.pop()) - found
        found |= fresh
        pending += fresh
    return found


@cache
def code_digest(path: Path) -> str:
    """Depends on content alone, so that moving or touching the code changes nothing."""
    parts = sorted(hashlib.sha256(file.read_bytes()).digest() for file in imported_files(path))
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]
