"""The models of `firstprint backtest`: the user's, named as FILE.py:FUNCTION, or the benchmarks."""

import runpy
import sys
from functools import partial
from pathlib import Path
from typing import cast

import numpy as np
import pandas as pd

from firstprint.arrays import Floats
from firstprint.backtesting.benchmarks import BENCHMARKS
from firstprint.backtesting.calling import Model, is_fittable
from firstprint.errors import ConfigError
from firstprint.vintages.periods import period_index, stride


def _load(name: str) -> Model:
    file, _, function = name.rpartition(":")
    if not function.isidentifier() or not (path := Path(file).expanduser()).is_file():
        raise ConfigError(
            f"Name a model as FILE.py:FUNCTION, with a file that exists; got {name!r}."
        )
    sys.path.append(str(path.resolve().parent))  # so that it can import its neighbours
    try:
        found = runpy.run_path(str(path), run_name="firstprint_model")
        if is_fittable(model := found.get(function)) and isinstance(model, type):
            model = model()
    except Exception as error:
        raise ConfigError(f"{file} cannot be run ({type(error).__name__}: {error}).") from None
    if not callable(model) and not is_fittable(model):
        raise ConfigError(f"{file} has no function {function}.")
    return cast(Model, model)


def _benchmark(name: str, target: str, freq: str, data: pd.DataFrame, periods: pd.Index) -> Floats:
    known = data[target].dropna()
    rows = known.index.asfreq(freq).asi8  # the rows may be of a higher frequency
    known = known.set_axis(period_index(rows // stride(freq) * stride(freq), freq))
    if freq != "D":
        known = known.reindex(pd.period_range(known.index[0], known.index[-1]))
    published = known.reindex(periods[periods <= known.index[-1]]).to_numpy()  # as backcasts
    forecasts = BENCHMARKS[name](known, len(periods) - published.size)
    if np.isnan(forecasts).any():
        raise ValueError("the autoregression needs 11 periods, and the last two without a gap")
    return np.concatenate([published, forecasts])


def named_models(names: list[str], target: str, freq: str) -> dict[str, Model]:
    if not names:
        return {name: partial(_benchmark, name, target, freq) for name in BENCHMARKS}
    short = [name.rpartition(":")[2] for name in names]
    labels = short if len(set(short)) == len(short) else names
    return {label: _load(name) for label, name in zip(labels, names, strict=True)}
