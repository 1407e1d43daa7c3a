"""Draw a series' page on a second core, while the first reads the file and fits the models."""

import multiprocessing
import sys
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any


def _call(name: str, *arguments: Any) -> Any:
    """Only the process that draws imports Matplotlib."""
    series = import_module("firstprint.revisions.exhibits.series")
    return getattr(series, name)(*arguments) if name else None


class PageWriter:
    """Make it before importing the models, so that the two processes import side by side."""

    def __init__(self) -> None:
        self._pool: Executor = ThreadPoolExecutor(1)
        if sys.platform == "linux":  # elsewhere a new process would cost more than it saves
            import_module("pandas")  # once for both
            self._pool = ProcessPoolExecutor(1, multiprocessing.get_context("fork"))
            self._pool.submit(_call, "")
        self._drawn: Future[Any] | None = None

    def begin(self, analysis: Any, recessions: Any) -> None:
        """With an analysis that has no models yet."""
        self._drawn = self._pool.submit(_call, "draw_data", analysis, recessions)

    def finish(self, analysis: Any, path: Path, recessions: Any) -> None:
        drawn = self._drawn and self._drawn.result()
        self._pool.submit(_call, "write_series_page", analysis, path, recessions, drawn).result()
