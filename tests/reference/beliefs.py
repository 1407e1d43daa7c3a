"""Pruitt's two models as the paper writes them, with dense matrices and a Riccati solver."""

import numpy as np
from scipy.linalg import solve_discrete_are
from scipy.stats import norm

from firstprint.beliefs.model.phelps import control
from firstprint.beliefs.model.signals import RECENT


def regulator(alpha, goal):
    """A, B, R, Q, N for the state (π(-1), u(-1), π(-2), u(-2), 1) and loss s'Rs + x'Qx + 2x'Ns."""
    transition, impact = np.zeros((5, 5)), np.array([[1.0], [alpha[0]], [0], [0], [0]])
    transition[1], transition[2, 0], transition[3, 1], transition[4, 4] = alpha[1:], 1, 1, 1
    gaps = np.hstack([transition[:2], impact[:2]])
    gaps[:, 4] -= goal.inflation_target, goal.unemployment_target
    loss = gaps.T @ np.diag([1, goal.weight]) @ gaps
    return transition, impact, loss[:5, :5], loss[5:, 5:], loss[5:, :5]


def riccati_control(alpha, lags, goal):
    a, b, r, q, n = regulator(alpha, goal)
    root = np.sqrt(goal.discount)
    value = goal.discount * solve_discrete_are(root * a, root * b, r, q, s=n.T)
    return float(-np.linalg.solve(q + b.T @ value @ b, b.T @ value @ a + n)[0] @ [*lags, 1])


def linear_likelihood(data, zeta, v, p, control=riccati_control):
    pi, u, a, total = data.inflation, data.unemployment, data.belief, 0.0
    errors = []
    for t in range(2, len(pi)):
        phi = np.array([pi[t], pi[t - 1], u[t - 1], pi[t - 2], u[t - 2], 1])
        errors.append(pi[t] - control(a, phi[1:5], data.goal))
        variance = data.noise + phi @ p @ phi
        if data.scores_unemployment:
            total += norm.logpdf(u[t], phi @ a, np.sqrt(variance))
        a = a + p @ phi * (u[t] - phi @ a) / variance
        p = p - np.outer(p @ phi, p @ phi) / variance + v
    return total + norm.logpdf(errors, scale=1 / zeta).sum()


def doubling_controls(alpha, lags, goal):
    """The control for each row of beliefs, by the structured doubling algorithm on all at once."""
    count, root = len(alpha), np.sqrt(goal.discount)
    a, b = np.zeros((count, 5, 5)), np.zeros((count, 5, 1))
    a[:, 1], a[:, 2, 0], a[:, 3, 1], a[:, 4, 4] = alpha[:, 1:], 1, 1, 1
    b[:, 0, 0], b[:, 1, 0] = 1, alpha[:, 0]
    gaps = np.concatenate([a[:, :2], b[:, :2]], axis=2)
    gaps[:, :, 4] -= goal.inflation_target, goal.unemployment_target
    loss = gaps.mT * [1, goal.weight] @ gaps
    q, n = loss[:, 5:, 5:], loss[:, 5:, :5]
    step, reach = root * (a - b @ n / q), goal.discount * b @ b.mT / q
    value = loss[:, :5, :5] - n.mT @ n / q
    for _ in range(40):
        both = np.linalg.solve(np.eye(5) + reach @ value, np.concatenate([step, reach], axis=2))
        change = step.mT @ value @ both[..., :5]
        value, reach = value + change, reach + step @ both[..., 5:] @ step.mT
        step = step @ both[..., :5]
        if (np.abs(change) <= 1e-9 * np.abs(value).max(axis=(1, 2), keepdims=True)).all():
            break
    weighed = goal.discount * b.mT @ value
    rule = -((weighed @ a + n) / (q + weighed @ b))[:, 0]
    return (rule[:, :4] * lags).sum(axis=1) + rule[:, 4]


def batched_linear_likelihood(data, zeta, v, p):
    """For many values of the parameters at once, with every month's control solved together."""
    pi, u = data.inflation, data.unemployment
    regressors = np.column_stack([pi[2:], pi[1:-1], u[1:-1], pi[:-2], u[:-2], np.ones(len(u) - 2)])
    a, beliefs = np.tile(data.belief, (len(zeta), 1)), []
    for phi, rate in zip(regressors, u[2:], strict=True):
        beliefs.append(a)
        covariance = p @ phi
        gain = covariance / (data.noise + covariance @ phi)[:, None]
        a, p = a + gain * (rate - a @ phi)[:, None], p + v - gain[:, :, None] * covariance[:, None]
    lags = np.repeat(regressors[:, 1:5], len(zeta), axis=0)
    controls = doubling_controls(np.concatenate(beliefs), lags, data.goal).reshape(-1, len(zeta))
    return norm.logpdf(pi[2:, None] - controls, scale=1 / zeta).sum(axis=0)


class Extended:
    """The state is α, π and π(-1), u(0) to u(-f), ν2(0..1), ν3(0..2) and νf(0..3).

    `history` is unemployment in the f months before the sample, newest first. Jacobians are by
    complex steps.
    """

    def __init__(self, data, history, control):
        self.data, self.history, self.control, f = data, history, control, len(history)
        self.u, self.nu2, self.nu3, self.nuf, self.size = 8, f + 9, f + 11, f + 14, f + 18
        self.design = np.zeros((6, self.size))
        self.design[0, 6] = self.design[5, self.u + f] = 1
        for lag in range(4):
            self.design[1 + lag, self.u + lag] = 1
            for start, count in ((self.nu2, 2), (self.nu3, 3), (self.nuf, 4)):
                self.design[1 + lag, start + lag] -= lag < count
        self.noise = np.diag([0, data.revision_variances[0], 0, 0, 0, 0])

    def move(self, s, shocks):
        lags = (s[6], s[self.u], s[7], s[self.u + 1])
        pi = self.control(s[:6], lags, self.data.goal) + shocks[6]
        u = s[:6] @ [pi, *lags, 1] + shocks[7]
        moved = np.r_[s[:6] + shocks[:6], s[5:-1]].astype(complex)
        moved[[6, self.u, self.nu2, self.nu3, self.nuf]] = pi, u, *shocks[8:]
        return moved

    def filter(self, zeta, v, p):
        """The log likelihood, and each month's transition, state noise and intercept."""
        data, state = self.data, np.zeros(self.size)
        state[:8] = *data.belief, data.inflation[1], data.inflation[0]
        state[self.u : self.u + len(self.history)] = self.history
        cov = np.diag(np.r_[np.zeros(8), np.full(self.size - 8, data.revision_variances[3])])
        cov[:6, :6] = p
        shocks = np.diag(np.r_[np.zeros(6), zeta**-2, data.noise, data.revision_variances[1:]])
        shocks[:6, :6] = v
        total, systems, self.first, self.forecasts = 0.0, [], None, []
        for y in np.column_stack([data.inflation[2:], data.reports]):
            steps = 1e-30j * np.eye(self.size + 11)
            gradient = np.array([self.move(state + h[:-11], h[-11:]).imag / 1e-30 for h in steps]).T
            transition, impact = gradient[:, :-11], gradient[:, -11:]
            moved, noise = self.move(state, np.zeros(11)).real, impact @ shocks @ impact.T
            systems.append((transition, noise, moved - transition @ state))
            state, cov = moved, transition @ cov @ transition.T + noise
            self.first = self.first or (state, cov)
            self.forecasts.append(self.design @ state)
            seen = ~np.isnan(y)
            design = self.design[seen]
            spread = design @ cov @ design.T + self.noise[np.ix_(seen, seen)]
            error = y[seen] - design @ state
            total -= (
                np.linalg.slogdet(2 * np.pi * spread)[1] + error @ np.linalg.solve(spread, error)
            ) / 2
            gain = np.linalg.solve(spread, design @ cov).T
            state, cov = state + gain @ error, cov - gain @ spread @ gain.T
            cov = (cov + cov.T) / 2
        return total, systems


def sparse_extended_likelihood(data, zeta, v, p):
    """The package's own method in plain NumPy: a ring of lags, and only the rows that change."""
    f, signals, pi = data.history.size, data.signals, data.inflation.tolist()
    state, cov = np.zeros(f + 8), np.zeros((f + 8, f + 8))
    state[:6], cov[:6, :6] = data.belief, p
    for age in range(RECENT):
        state[6 + RECENT - age] = data.history[age]
        cov[6 + RECENT - age, 6 + RECENT - age] = data.revision_variances[3]
    values = np.column_stack([data.inflation[2:], signals.values])
    noises, total = np.column_stack([np.zeros(len(values)), signals.variances]), signals.constant
    for t in range(len(data.reports)):
        slots = np.array([6, *(7 + max(t - lag + RECENT, 0) % (f + 1) for lag in (0, 1, 2, 3, f))])
        used, new = [0, 1, 2, 3, 4, 5, slots[2], slots[3]], slots[:2]
        *a, u1, u2 = state[used].tolist()
        x, *by_pi = control(data.goal, tuple(a), (pi[t + 1], u1, pi[t], u2))[:9]
        gradient = np.array([by_pi, [x, pi[t + 1], u1, pi[t], u2, 1, a[2], a[4]]])
        state[new] = x, gradient[1, :6] @ a
        gradient[1] += a[0] * gradient[0]
        rows = gradient @ cov[used]
        shocks = np.array([[1, a[0]], [a[0], a[0] ** 2 + data.noise * zeta**2]]) / zeta**2
        rows[:, new] = rows[:, used] @ gradient.T + shocks
        cov[new], cov[:, new] = rows, rows.T
        cov[:6, :6] += v
        seen = ~np.isnan(values[t])
        rows = cov[slots := slots[seen]]
        root = np.linalg.cholesky(rows[:, slots] + np.diag(noises[t, seen]))
        inverse = np.linalg.inv(root)
        rows, errors = inverse @ rows, inverse @ (values[t, seen] - state[slots])
        total -= np.log(root.diagonal().prod()) + errors @ errors / 2
        state += errors @ rows
        cov -= rows.T @ rows
    return total
