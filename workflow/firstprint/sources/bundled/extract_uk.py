"""Rebuild the bundled UK data from the Bank of England's package forecast-evaluation.

pip download --no-deps forecast-evaluation==0.1.13
python -m firstprint.sources.bundled.extract_uk forecast_evaluation-0.1.13-py3-none-any.whl
"""

import io
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import pandas as pd

from firstprint.vintages import Archive, Vintages

NAMES = {"gdp": "gdpkp", "cpi": "cpisa", "unemployment": "unemp", "wages": "aweagg"}
_BANKS_OWN = "mpr"  # the Monetary Policy Report, as against the package's benchmark models


def _vintages(rows: pd.DataFrame, name: str) -> Vintages:
    rows = rows[rows["variable"] == NAMES[name]]
    table = rows.pivot(index="date", columns="vintage_date", values="value").to_period("Q")
    in_percent = 100 if name == "unemployment" else 1  # the package has a fraction
    return replace(Vintages.from_wide(table * in_percent, name), country="GB")


def main(wheel: Path, folder: Path = Path(__file__).parent) -> None:
    with zipfile.ZipFile(wheel) as package:
        outturns, forecasts = (
            pd.read_parquet(io.BytesIO(package.read(f"forecast_evaluation/data/files/{name}")))
            for name in ("fer_outturns.parquet", "fer_forecasts.parquet")
        )
        licence = next(name for name in package.namelist() if name.endswith("/LICENSE"))
        (folder / "LICENSE-forecast-evaluation").write_bytes(package.read(licence))
    Archive({name: _vintages(outturns, name) for name in NAMES}).to_parquet(folder / "uk.parquet")
    own = forecasts[forecasts["source"] == _BANKS_OWN]
    Archive({"gdp": _vintages(own, "gdp")}).to_parquet(folder / "uk_forecasts.parquet")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
