"""A fit's draws as a netCDF file, which `arviz.from_netcdf` opens."""

import io

import h5netcdf
import numpy as np

from firstprint.arrays import Floats
from firstprint.beliefs.model.posterior import matrices
from firstprint.beliefs.sampling.interface import Sample
from firstprint.beliefs.sampling.pooling import resampled

FORMAT_VERSION = 1
_SQUARE = ("chain", "draw", "row", "column")


def _write_group(file: h5netcdf.File, name: str, draws: Floats) -> h5netcdf.Group:
    group, psi = file.create_group(name), draws[..., :-1]
    sizes = dict(zip((*_SQUARE, "element"), (*psi.shape[:2], 6, 6, psi.shape[2]), strict=True))
    group.dimensions = sizes
    for dimension, size in sizes.items():
        group.create_variable(dimension, (dimension,), data=np.arange(size))
    v, p = matrices(psi)
    for label, dimensions, values in (
        ("zeta1", _SQUARE[:2], psi[..., 0]),
        ("V", _SQUARE, v),
        ("P", _SQUARE, p),
        ("psi", ("chain", "draw", "element"), psi),
        ("lp", _SQUARE[:2], draws[..., -1]),
    ):
        group.create_variable(label, dimensions, data=values)
    return group


def as_netcdf(sample: Sample) -> bytes:
    """The group `posterior` is pooled by weight. If there are several modes, `mode_1` and so on
    hold each one's own chains.
    """
    with h5netcdf.File(content := io.BytesIO(), "w") as file:
        file.attrs.update(format_version=FORMAT_VERSION, thinning=sample.thinning)
        _write_group(file, "posterior", resampled(sample, sample.modes[0].draws.shape[1]))
        for number, mode in enumerate(sample.modes if len(sample.modes) > 1 else (), 1):
            group = _write_group(file, f"mode_{number}", mode.draws)
            group.attrs.update(weight=sample.weights[number - 1], log_mass_error=mode.error)
    return content.getvalue()
