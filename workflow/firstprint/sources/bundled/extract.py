"""Rebuild the bundled series from Debian's gretl-data package.

apt-get download gretl-data && dpkg --extract gretl-data_*.deb gretl
python -m firstprint.sources.bundled.extract gretl/usr/share/gretl/db
"""

import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from firstprint.sources.bundled import FILES
from firstprint.sources.registry import BUNDLED_REAL

_MISSING = -999
_RANGE = re.compile(r"(\w)\s+(\S+) - \S+\s+n = (\d+)")


def read_database(folder: Path, wanted: set[str]) -> dict[str, pd.Series]:
    """The index has two lines a series; the values follow one another as 32-bit floats."""
    lines = (folder / "fedstl.idx").read_text(encoding="latin-1").splitlines()[1:]
    values = np.fromfile(folder / "fedstl.bin", dtype="<f4")
    found, offset = {}, 0
    for title, extent in zip(lines[::2], lines[1::2], strict=True):
        match = _RANGE.match(extent)
        if match is None:
            raise ValueError(f"fedstl.idx: cannot read {extent!r}")
        name, (freq, start, count) = title.split()[0].upper(), match.groups()
        if name in wanted:
            start = start.replace(".", "Q" if freq == "Q" else "-")
            periods = pd.period_range(start, periods=int(count), freq=freq, name="period")
            series = pd.Series(values[offset : offset + int(count)], index=periods)
            found[name] = series.where(series != _MISSING)
        offset += int(count)
    if offset != values.size or wanted - found.keys():
        raise ValueError("fedstl.idx does not fit fedstl.bin, or lacks a series")
    return found


def main(folder: Path) -> None:
    series = read_database(folder, {key.partition("/")[2] for key in BUNDLED_REAL})
    for freq, path in FILES.items():
        chosen = {name: s for name, s in sorted(series.items()) if s.index.freqstr[0] == freq}
        pd.concat(chosen, axis=1).sort_index().to_csv(path, lineterminator="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
