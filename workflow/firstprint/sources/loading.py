"""Load one input, from its file or from the bundle."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from firstprint.seeds import generator
from firstprint.sources import bundled
from firstprint.sources.authors import read_hoarding
from firstprint.sources.bundled import surveys, vintages
from firstprint.sources.bundled.bank_of_england import forecast_panel
from firstprint.sources.bundled.substitutes import substitute
from firstprint.sources.examples import example
from firstprint.sources.forecasts import read_greenbook, read_panel, read_rounds, read_spf
from firstprint.sources.imf import every_country
from firstprint.sources.registry import BANK_PANEL, BUNDLED_REAL, BUNDLED_SIMULATED, entry
from firstprint.sources.tidy import Data, Input, frozen
from firstprint.vintages import Vintages
from firstprint.vintages.reading import read_series, read_vintages


@dataclass(frozen=True)
class Source:
    key: str
    path: str | None = None  # None: from the bundle
    seed: int = 0
    frozen_at: str | None = None
    options: dict[str, Any] = field(default_factory=dict)

    @property
    def simulated(self) -> bool:
        return self.path is None and self.key in BUNDLED_SIMULATED


def read_input(path: Path, kind: str, options: dict[str, Any] | None = None) -> Data:
    if kind in ("vintages", "series"):
        return (read_vintages if kind == "vintages" else read_series)(path, **(options or {}))
    if kind == "outlook":
        return every_country(path)
    if kind == "rounds":
        return read_rounds(path)
    if kind == "spf":
        return read_spf(path)
    if kind == "greenbook":
        return read_greenbook(path, **(options or {}))
    return read_panel(path) if kind == "panel" else read_hoarding(path)


def _from_bundle(key: str, seed: int) -> Data:
    if key in BUNDLED_REAL:
        return bundled.bundled_series(entry(key).stem)
    if key == BANK_PANEL:
        # The last bit of a logarithm depends on the processor, and would pass for changed data.
        panel = forecast_panel(example("uk_forecasts")["gdp"])
        return panel.round(dict.fromkeys(panel.select_dtypes(float), 7))
    if entry(key).folder == "uk":
        return example("uk")[entry(key).stem]
    if entry(key).folder == "current":
        return substitute(entry(key).stem)
    if entry(key).kind == "vintages":
        return vintages.simulated_vintages(key, generator(seed, key))
    if entry(key).kind == "greenbook":
        return surveys.simulated_greenbook(bundled.bundled_series("UNRATE"), generator(seed, key))
    if entry(key).kind == "panel":
        return surveys.simulated_blue_chip(generator(seed, key))
    output = _from_bundle("rtdsm/ROUTPUTQvQd", seed)
    return surveys.simulated_individual_spf(output, generator(seed, key))


def load(source: Source) -> Input:
    about = entry(source.key)
    if source.path is None:
        data = _from_bundle(source.key, source.seed)
    else:
        data = read_input(Path(source.path), about.kind, source.options)
    if isinstance(data, Vintages):
        data = replace(data, name=about.stem, country=data.country or about.country)
    if source.frozen_at:
        data = frozen(data, source.frozen_at)
    return Input(source.key, data, source.simulated)
