"""The format in which results pass between rules: JSON and NumPy arrays in one zip file.

`numpy.load` opens it, as does any zip tool. `contents.json` holds the structure and names the
arrays. Reading runs no code: only firstprint's own dataclasses and named tuples are rebuilt.
"""

import dataclasses
import json
import zipfile
from collections import Counter
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from firstprint.errors import DataError
from firstprint.files import replacing
from firstprint.renamed import stored_record

FORMAT_VERSION = 1
_CONTENTS = "contents.json"


def _is_record(kind: type) -> bool:
    is_own = kind.__module__.startswith("firstprint.")
    return is_own and (dataclasses.is_dataclass(kind) or hasattr(kind, "_fields"))


def _pandas_parts(value: Any) -> tuple[str, list[Any]] | None:
    if isinstance(value, pd.DataFrame):
        return "DataFrame", [[c.array for _, c in value.items()], value.index, value.columns]
    if isinstance(value, pd.Series):
        return "Series", [value.array, value.index, value.name]
    if isinstance(value, pd.MultiIndex):
        return "MultiIndex", [list(value.levels), list(value.codes), list(value.names)]
    if isinstance(value, pd.RangeIndex):
        return "RangeIndex", [value.start, value.stop, value.step, value.name]
    if isinstance(value, pd.Index):
        return "Index", [value.array, value.name]
    if isinstance(value, pd.arrays.PeriodArray):
        return "periods", [value.asi8, value.dtype.name]
    if isinstance(value, pd.api.extensions.ExtensionArray):
        plain = np.asarray(value)
        return "column", [plain, value.dtype.name if plain.dtype == object else None]
    if isinstance(value, pd.Period):
        return "Period", [value.ordinal, value.freqstr]
    return ("Timestamp", [value.isoformat()]) if isinstance(value, pd.Timestamp) else None


def _parts(value: Any) -> tuple[str, list[Any]]:
    """A type's name in `_BUILDERS`, and the arguments that rebuild the value."""
    kind = type(value)
    if _is_record(kind):
        fields = value._asdict() if hasattr(value, "_fields") else vars(value)
        return "record", [kind.__module__, kind.__qualname__, dict(fields)]
    if kind in (dict, Counter):
        return kind.__name__, [list(value), list(value.values())]
    if kind is tuple:
        return "tuple", list(value)
    if isinstance(value, np.generic):
        return "scalar", [value.item(), value.dtype.name]
    if isinstance(value, np.ndarray):
        return "objects", [value.ravel().tolist(), value.shape]
    if isinstance(value, np.random.Generator):
        return "Generator", [value.bit_generator.state]
    if found := _pandas_parts(value):
        return found
    raise TypeError(f"A stage result cannot hold a {kind.__module__}.{kind.__qualname__}.")


def _record(*stored: Any) -> Any:
    module, name, fields = stored_record(*stored)
    kind = getattr(import_module(module), name) if module.startswith("firstprint.") else object
    if not (isinstance(kind, type) and _is_record(kind)):
        raise TypeError(f"{module}.{name} is no result of firstprint's")
    if issubclass(kind, tuple):
        return kind(**fields)
    record: Any = object.__new__(kind)
    vars(record).update(fields)
    return record


def _generator(state: dict[str, Any]) -> np.random.Generator:
    generator = np.random.default_rng(0)
    generator.bit_generator.state = state
    return generator


def _frame(columns: list[Any], index: pd.Index, names: pd.Index) -> pd.DataFrame:
    series = {i: pd.Series(values, dtype=values.dtype) for i, values in enumerate(columns)}
    return pd.DataFrame(series, range(len(index))).set_axis(index).set_axis(names, axis=1)


_BUILDERS: dict[str, Callable[..., Any]] = {
    "record": _record,
    "dict": lambda keys, values: dict(zip(keys, values, strict=True)),
    "Counter": lambda keys, values: Counter(dict(zip(keys, values, strict=True))),
    "tuple": lambda *items: items,
    "scalar": lambda value, dtype: np.dtype(dtype).type(value),
    "objects": lambda items, shape: np.fromiter(items, object, len(items)).reshape(shape),
    "Generator": _generator,
    "DataFrame": _frame,
    "Series": lambda values, index, name: pd.Series(values, index, values.dtype, name),
    "MultiIndex": lambda levels, codes, names: pd.MultiIndex(levels, codes, names=names),
    "RangeIndex": lambda start, stop, step, name: pd.RangeIndex(start, stop, step, name=name),
    "Index": lambda values, name: pd.Index(values, values.dtype, name=name, tupleize_cols=False),
    "periods": lambda ordinals, dtype: pd.arrays.PeriodArray(ordinals, dtype),
    "column": lambda values, dtype: (
        values if dtype in (None, "object") else pd.array(values, dtype)
    ),
    "Period": lambda ordinal, freq: pd.Period(ordinal=ordinal, freq=freq),
    "Timestamp": pd.Timestamp,
}


def write_stage(result: object, path: Path, identity: str = "") -> None:
    """`identity` says what made the result, for a reader that asks."""
    with replacing(path) as draft, zipfile.ZipFile(draft, "w") as archive:

        def encode(value: Any) -> Any:
            if value is None or type(value) in (bool, int, str):
                return value
            if type(value) is float:  # JSON has no NaN
                return value if np.isfinite(value) else {"float": str(value)}
            if type(value) is list:
                return list(map(encode, value))
            if isinstance(value, np.ndarray) and value.dtype != object:
                name = f"{len(archive.filelist)}.npy"
                with archive.open(zipfile.ZipInfo(name), "w", force_zip64=True) as member:
                    np.lib.format.write_array(member, value, allow_pickle=False)
                return {"array": name}
            kind, parts = _parts(value)
            return {kind: encode(parts)}

        header = {"format_version": FORMAT_VERSION, "identity": identity}
        archive.writestr(
            zipfile.ZipInfo(_CONTENTS), json.dumps(header | {"result": encode(result)})
        )


def read_stage(path: Path | str, identity: str = "") -> Any:
    """Raises DataError for a file of another format, version or `identity`."""

    def decode(value: Any) -> Any:
        if not isinstance(value, dict):
            return list(map(decode, value)) if isinstance(value, list) else value
        ((kind, parts),) = value.items()
        if kind == "array":
            with archive.open(parts) as member:
                return np.lib.format.read_array(member, allow_pickle=False)
        return float(parts) if kind == "float" else _BUILDERS[kind](*decode(parts))

    try:
        with zipfile.ZipFile(path) as archive:
            contents = json.loads(archive.read(_CONTENTS))
            if (contents["format_version"], contents["identity"]) != (FORMAT_VERSION, identity):
                raise ValueError("other code, settings or data wrote it")
            return decode(contents["result"])
    except (
        zipfile.BadZipFile,
        KeyError,
        ValueError,
        TypeError,
        ImportError,
        AttributeError,
    ) as error:
        raise DataError(f"{path} cannot be read ({error}). Delete it, and run again.") from None
