"""The decorator for compiled kernels, with a disk cache that cannot go stale."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

from firstprint.code_digest import code_digest

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder(source: Path) -> Path | None:
    root = Path(os.environ.get("FIRSTPRINT_CACHE") or platformdirs.user_cache_dir("firstprint"))
    folder = root / "kernels" / code_digest(source)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def kernel(function: Function) -> Function:
    """Compile with numba. Kernels run on one thread and release the interpreter's lock.

    Numba's own cache misses edits to a callee in another file, and writes beside the source. This
    one lives in the user's cache folder, under the digest of the module and its imports.
    """
    folder = _cache_folder(Path(function.__code__.co_filename))
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        compile_ = numba.njit(cache=folder is not None, nogil=True, error_model="numpy")
        return cast(Function, compile_(function))
    finally:
        numba.config.CACHE_DIR = before
