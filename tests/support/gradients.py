"""Check derivatives against central differences."""

import numpy as np


def central_differences(function, point, step=1e-7):
    """`function` takes rows."""
    nudges = step * np.eye(point.size)
    return (function(point + nudges) - function(point - nudges)) / (2 * step)


def assert_gradients_close(found, wanted):
    np.testing.assert_allclose(found, wanted, rtol=1e-3, atol=1e-5 * np.abs(wanted).max())
