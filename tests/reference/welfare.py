"""Aruoba's model in vectorized NumPy: a check on the kernels, and their peer in `make bench`.

It uses the same approximation, nodes and starting point, so that both reach the same accuracy.
"""

import numpy as np
from numpy.polynomial import chebyshev, hermite_e
from scipy.optimize import root
from scipy.signal import lfilter
from statsmodels.tsa.filters.hp_filter import hpfilter


class Economy:
    def __init__(self, c, order=8, quadrature=5, width=5.0):
        self.c, self.order = c, order
        self.w = c.sigma_r**2 / (c.sigma_r**2 + c.sigma_eps**2)
        self.doubt = self.w * c.sigma_eps**2
        self.radius, self.centre = width * c.sd_productivity, np.log(c.steady_state.capital)
        nodes, weights = hermite_e.hermegauss(quadrature)
        self.first, self.second = nodes[:, None], nodes[None, :]
        self.weights = np.outer(weights, weights) / weights.sum() ** 2
        roots = chebyshev.chebpts1(order)
        self.log_k = np.repeat(self.centre + self.radius / c.alpha * roots, order)[:, None, None]
        self.a = np.tile(c.mean_productivity + self.radius * roots, order)[:, None, None]

    def _polynomials(self, log_k, a):
        x, y = (
            (log_k - self.centre) * self.c.alpha / self.radius,
            (a - self.c.mean_productivity) / self.radius,
        )
        return chebyshev.chebvander(x, self.order - 1), chebyshev.chebvander(y, self.order - 1)

    def choices(self, coefficients, log_k, a):
        c, (in_k, in_a) = self.c, self._polynomials(log_k, a)
        h = np.exp(((in_k @ coefficients) * in_a).sum(axis=-1))
        inputs = c.scale * h**c.alpha * np.exp((1 - c.alpha) * log_k)
        return (
            h,
            inputs,
            c.tau / (1 - c.tau) * (1 - h) * c.alpha * np.exp(a + self.doubt / 2) * inputs / h,
        )

    def _marginal_utility(self, consumption, h):
        c = self.c
        return (consumption**c.tau * (1 - h) ** (1 - c.tau)) ** (1 - c.sigma) / consumption

    def residuals(self, flat):
        c, coefficients = self.c, flat.reshape(self.order, -1)
        h, inputs, spent = self.choices(coefficients, self.log_k, self.a)
        true = self.a + np.sqrt(self.doubt) * self.first
        k = np.exp(true) * inputs + (1 - c.delta) * np.exp(self.log_k) - spent
        a = c.drift + c.rho * true + np.sqrt(1 - self.w) * c.sigma_eps * self.second
        next_h, next_inputs, next_spent = self.choices(coefficients, np.log(k), a)
        gross = (1 - c.alpha) * np.exp(a + self.doubt / 2) * next_inputs / k + 1 - c.delta
        ratio = self._marginal_utility(next_spent, next_h) / self._marginal_utility(spent, h)
        return c.beta * (self.weights * ratio * gross).sum(axis=(1, 2)) - 1

    def solve(self, start):
        self.coefficients = root(self.residuals, start.ravel(), tol=1e-11).x.reshape(start.shape)
        return self

    def perceived(self, true, before, z):
        c = self.c
        return self.w * (c.drift + c.rho * before) + (1 - self.w) * (true + c.sigma_r * z)

    def continuation(self):
        """Chebyshev coefficients of the value, in capital and last quarter's productivity."""
        c = self.c
        true = c.drift + c.rho * self.a + c.sigma_eps * self.first
        h, inputs, spent = self.choices(
            self.coefficients, self.log_k, self.perceived(true, self.a, self.second)
        )
        utility = ((spent**c.tau * (1 - h) ** (1 - c.tau)) ** (1 - c.sigma) - 1) / (1 - c.sigma)
        in_k, in_a = self._polynomials(
            np.log(np.exp(true) * inputs + (1 - c.delta) * np.exp(self.log_k) - spent), true
        )
        ahead = np.einsum(
            "npi,npj->nij", (self.weights[..., None] * in_k).sum(axis=2), in_a[:, :, 0]
        )
        now = np.einsum("ni,nj->nij", *self._polynomials(self.log_k.ravel(), self.a.ravel()))
        flow = (self.weights * utility).sum(axis=(1, 2))
        return np.linalg.solve((now - c.beta * ahead).reshape(len(now), -1), (1 - c.beta) * flow)

    def simulate(self, shocks, z):
        """Logs of y, c, i, h, W and R, by sample and quarter, from shocks of one more quarter."""
        c = self.c
        true = c.mean_productivity + lfilter([c.sigma_eps], [1, -c.rho], shocks)
        perceived = self.perceived(true[:, 1:], true[:, :-1], z[:, 1:])
        k, quarters = np.full(len(shocks), c.steady_state.capital), []
        for t in range(perceived.shape[1]):
            h, inputs, spent = self.choices(self.coefficients, np.log(k), perceived[:, t])
            y = np.exp(true[:, t + 1]) * inputs
            quarters.append(
                [y, spent, y - spent, h, c.alpha * y / h, (1 - c.alpha) * y / k + 1 - c.delta]
            )
            k = y - spent + (1 - c.delta) * k
        return np.log(np.transpose(quarters, (1, 2, 0)), order="C").transpose(1, 2, 0)


def statistics(logs):
    """Table 4.5's columns, by sample and variable."""
    cycle = np.array([[hpfilter(series)[0] for series in sample.T] for sample in logs])
    sd, length = 100 * cycle.std(axis=-1, ddof=1), cycle.shape[-1]
    columns = [
        sd,
        sd / sd[:, :1],
        (cycle[..., 1:] * cycle[..., :-1]).sum(axis=-1) / (cycle**2).sum(axis=-1),
    ]
    for lead in (-4, -1, 0, 1, 4):
        y = cycle[:, :1, max(0, -lead) : length - max(0, lead)]
        x = cycle[..., max(0, lead) : length - max(0, -lead)]
        y, x = y - y.mean(axis=-1, keepdims=True), x - x.mean(axis=-1, keepdims=True)
        columns.append((x * y).mean(axis=-1) / (x.std(axis=-1) * y.std(axis=-1)))
    return np.stack(columns, axis=-1)
