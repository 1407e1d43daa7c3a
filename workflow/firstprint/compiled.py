"""Decorators for compiled kernels, with a disk cache that cannot go stale.

A kernel is called from Python, and is cached. An inlined or view kernel is compiled only as part of
its callers, and runs as plain Python anywhere else.
"""

import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from filelock import FileLock
from llvmlite import binding
from numba.extending import register_jitable

from firstprint.code_digest import code_digest
from firstprint.files import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])
_COMMON = {"error_model": "numpy", "no_cfunc_wrapper": True}
# Five times the usual size of a loop that is written out in full. Loops over small triangles then
# have constant indices, and the small filters take a quarter less time. Numba has no setting for
# this, so it holds for the whole process.
binding.set_option("firstprint", "-unroll-threshold=1500")


def _cache_folder(source: Path) -> Path | None:
    folder = cache_folder() / "kernels" / code_digest(source)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _take_turns(dispatcher: Any, lock: Path) -> None:
    """A process that finds another compiling this kernel waits, and then reads the cache."""
    compile_or_load = dispatcher.compile

    def compile_alone(signature: Any) -> Any:
        with ExitStack() as held:
            with suppress(NotImplementedError, OSError):  # a file system without locks
                held.enter_context(FileLock(lock, is_singleton=True))
            return compile_or_load(signature)

    dispatcher.compile = compile_alone


def _compile(function: Function, **options: Any) -> Function:
    """Numba's own cache misses edits to a callee in another file, and writes beside the source.

    This one lives in the user's cache folder, under the digest of the module and its imports.
    """
    folder = _cache_folder(Path(function.__code__.co_filename))
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        dispatcher = numba.njit(cache=bool(folder), nogil=True, **_COMMON, **options)(function)
    finally:
        numba.config.CACHE_DIR = before
    if folder and dispatcher is not function:  # it is, under NUMBA_DISABLE_JIT
        _take_turns(dispatcher, folder / f"{function.__name__}.lock")
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Compile with numba. Kernels run on one thread and release the interpreter's lock."""
    return _compile(function)


def bare_kernel(function: Function) -> Function:
    """A kernel that makes no arrays, and so need not count references to its arguments.

    It may round a multiplication and an addition as one. NaN keeps its meaning. It is copied into
    the kernels that call it. Otherwise a process that had just compiled it would call that version,
    and one that read the cache would call the caller's own, which may round differently.
    """
    return _compile(function, fastmath={"contract"}, _nrt=False, forceinline=True)


def _part_of_kernels(function: Function, **options: Any) -> Function:
    shared = {"fastmath": {"contract"}, "no_cpython_wrapper": True, **_COMMON}
    return cast(Function, register_jitable(**shared, **options)(function))


def inlined_kernel(function: Function) -> Function:
    """Code that is copied into the kernels that call it."""
    return _part_of_kernels(function, forceinline=True)


def view_kernel(function: Function) -> Function:
    """An inlined kernel that makes no arrays, and so need not count references to its arguments."""
    return _part_of_kernels(function, forceinline=True, _nrt=False)
