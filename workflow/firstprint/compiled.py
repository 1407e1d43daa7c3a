"""The decorator for compiled kernels, with a disk cache that cannot go stale."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from firstprint.code_digest import code_digest
from firstprint.files import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder(source: Path) -> Path | None:
    folder = cache_folder() / "kernels" / code_digest(source)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _compile(function: Function, **options: Any) -> Function:
    """Numba's own cache misses edits to a callee in another file, and writes beside the source.

    This one lives in the user's cache folder, under the digest of the module and its imports.
    """
    folder = _cache_folder(Path(function.__code__.co_filename))
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        decorator = numba.njit(cache=folder is not None, nogil=True, error_model="numpy", **options)
        return cast(Function, decorator(function))
    finally:
        numba.config.CACHE_DIR = before


def kernel(function: Function) -> Function:
    """Compile with numba. Kernels run on one thread and release the interpreter's lock."""
    return _compile(function)


def fused_kernel(function: Function) -> Function:
    """A kernel that may round a multiplication and an addition as one. NaN keeps its meaning."""
    return _compile(function, fastmath={"contract"})


def inlined_kernel(function: Function) -> Function:
    """A fused kernel that is copied into its callers, so that their loops can be vectorized."""
    return _compile(function, fastmath={"contract"}, forceinline=True)


def view_kernel(function: Function) -> Function:
    """An inlined kernel that makes no arrays, and so need not count references to its arguments."""
    return _compile(function, fastmath={"contract"}, forceinline=True, _nrt=False)


def reordering_kernel(function: Function) -> Function:
    """A kernel that makes no arrays and may sum in any order, which lets sums be vectorized."""
    return _compile(function, fastmath={"contract", "reassoc"}, _nrt=False)


def bare_kernel(function: Function) -> Function:
    """A fused kernel that makes no arrays, and so need not count references to its arguments."""
    return _compile(function, fastmath={"contract"}, _nrt=False)
