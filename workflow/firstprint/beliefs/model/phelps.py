"""The Phelps problem (Pruitt 2008, eq. 3.4) in closed form, by spectral factorization.

Write the Phillips curve as A(L)u = B(L)π + c. In deviations from the target, and with period j
scaled by δ^(j/2), the multiplier m obeys D(L)m = 0 from j = 2, where D is the stable factor of
A(z)A(1/z) + λB(z)B(1/z). The curve at j = 0 and 1 then gives H·(m0, m1) = r, and π0 = -q·(m0, m1).
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from firstprint.beliefs.model.lanes import above
from firstprint.compiled import inlined_kernel
from firstprint.errors import ParameterError


class Objective(NamedTuple):
    """What the Fed wants. The defaults are Pruitt's.

    Attributes
    ----------
    discount
        The discount factor for a month.
    weight
        Of unemployment against inflation, in the sum of squared misses.
    inflation_target, unemployment_target
        In percent.

    Examples
    --------
    >>> alpha = [-0.114, 0.129, 1.117, -0.025, -0.158, 0.211]
    >>> round(optimal_inflation(alpha, [2, 5, 2, 5], Objective(inflation_target=0)), 1)
    0.9
    """

    discount: float = 0.9936
    weight: float = 1.0  # λ, on unemployment
    inflation_target: float = 2.0
    unemployment_target: float = 1.0


@inlined_kernel
def control(
    goal: Objective,
    alpha: tuple[float, float, float, float, float, float],
    lags: tuple[float, float, float, float],
) -> tuple[float, float, float, float, float, float, float, float, float]:
    """The control, then its derivatives in the six beliefs, in u(-1) and in u(-2).

    The control is NaN if the beliefs cannot be stabilized. Unused derivatives cost nothing, since
    the compiler drops them. The numbers may be lanes.
    """
    delta, scale = goal.discount, math.sqrt(goal.weight)  # unemployment is measured as √λ·u
    root = math.sqrt(delta)
    b0 = scale * alpha[0]
    b1 = scale * alpha[1]
    a1 = alpha[2]
    b2 = scale * alpha[3]
    a2 = alpha[4]
    c = scale * alpha[5]
    pi_star, u_star = goal.inflation_target, scale * goal.unemployment_target

    a_one, b_one = 1 - a1 - a2, b0 + b1 + b2
    a_delta, b_delta = 1 - delta * (a1 + delta * a2), b0 + delta * (b1 + delta * b2)
    aim, per_target = a_delta * pi_star + b_delta * u_star, 1 / (a_one * a_delta + b_one * b_delta)
    pi_bar = (a_one * aim - b_delta * c) * per_target
    u_bar = (b_one * aim + a_delta * c) * per_target

    sa1, sa2, sb1, sb2 = -root * a1, -delta * a2, root * b1, delta * b2
    a_plus, a_minus, b_plus, b_minus = 1 + sa1 + sa2, 1 - sa1 + sa2, b0 + sb1 + sb2, b0 - sb1 + sb2
    s_plus = np.sqrt(a_plus * a_plus + b_plus * b_plus)
    s_minus = np.sqrt(a_minus * a_minus + b_minus * b_minus)
    s, d1 = (s_plus + s_minus) / 2, (s_plus - s_minus) / 2
    spread = np.sqrt(s * s - 4 * (sa2 + b0 * sb2))
    d0, d2 = (s + spread) / 2, (s - spread) / 2

    h00, h01, h11 = 1 + b0 * b0 - d2 * d2, sa1 + b0 * sb1 - d1 * d2, d0 * d0 - sa2 * sa2 - sb2 * sb2
    determinant, per_d0 = h00 * h11 - h01 * h01, 1 / d0
    # H is singular just when A and B share an explosive root.
    per_h = 1 / above(determinant, 1e-12 * (d0 * d0) * (d0 * d0))
    pi1 = lags[0] - pi_bar
    u1 = scale * lags[1] - u_bar
    pi2 = lags[2] - pi_bar
    u2 = scale * lags[3] - u_bar
    r0, r1 = a1 * u1 + a2 * u2 + b1 * pi1 + b2 * pi2, root * (a2 * u1 + b2 * pi1)
    q0, q1 = b0 - sb2 * d2 * per_d0, sb1 - sb2 * d1 * per_d0
    m0, m1 = (h11 * r0 - h01 * r1) * per_h, (h00 * r1 - h01 * r0) * per_h
    x = pi_bar - q0 * m0 - q1 * m1

    # The same steps in reverse: by_v is the derivative of x in v.
    n0, n1 = (h11 * q0 - h01 * q1) * per_h, (h00 * q1 - h01 * q0) * per_h
    by_h00, by_h01, by_h11 = n0 * m0, n0 * m1 + n1 * m0, n1 * m1
    m2 = -(d2 * m0 + d1 * m1) * per_d0
    by_d0 = 2 * d0 * by_h11 + sb2 * m2 * per_d0
    by_d1 = sb2 * m1 * per_d0 - d2 * by_h01
    by_d2 = sb2 * m0 * per_d0 - 2 * d2 * by_h00 - d1 * by_h01
    by_s, by_g2 = (d0 * by_d0 - d2 * by_d2) / spread, (by_d2 - by_d0) / spread
    by_plus, by_minus = (by_s + by_d1) / (2 * s_plus), (by_s - by_d1) / (2 * s_minus)
    by_b_even = by_plus * b_plus + by_minus * b_minus
    by_b_odd = by_plus * b_plus - by_minus * b_minus
    by_sa1 = by_plus * a_plus - by_minus * a_minus + by_h01
    by_sa2 = by_plus * a_plus + by_minus * a_minus + by_g2 - 2 * sa2 * by_h11
    by_sb1 = by_b_odd + b0 * by_h01 - m1
    by_sb2 = by_b_even + b0 * by_g2 - 2 * sb2 * by_h11 - m2
    by_b0 = by_b_even + sb2 * by_g2 + 2 * b0 * by_h00 + sb1 * by_h01 - m0

    late = root * n1
    by_pi_bar, by_u_bar = 1 + n0 * (b1 + b2) + late * b2, n0 * (a1 + a2) + late * a2
    curve = (a_delta * by_u_bar - b_delta * by_pi_bar) * per_target
    trade = (a_one * by_pi_bar + b_one * by_u_bar) * per_target
    pi_gap, u_gap = trade * (pi_bar - pi_star), trade * (u_bar - u_star)
    return (
        x,
        scale * (by_b0 + curve * pi_bar - u_gap),
        scale * (root * by_sb1 - n0 * pi1 + curve * pi_bar - delta * u_gap),
        -root * by_sa1 - n0 * u1 + curve * u_bar + delta * pi_gap,
        scale * (delta * by_sb2 - n0 * pi2 - late * pi1 + curve * pi_bar - delta * delta * u_gap),
        -delta * by_sa2 - n0 * u2 - late * u1 + curve * u_bar + delta * delta * pi_gap,
        scale * curve,
        -scale * (n0 * a1 + late * a2),
        -scale * n0 * a2,
    )


def optimal_inflation(
    alpha: ArrayLike, lags: ArrayLike, objective: Objective | None = None
) -> float:
    """The inflation that the Fed sets, given the Phillips curve that it believes in.

    Parameters
    ----------
    alpha
        The curve's coefficients on π, π(-1), u(-1), π(-2), u(-2) and 1, where π is inflation
        and u is unemployment.
    lags
        π(-1), u(-1), π(-2) and u(-2), in percent.
    objective
        The Fed's targets and weights.

    Returns
    -------
    float
        Inflation in percent.

    Examples
    --------
    >>> alpha = [-0.114, 0.129, 1.117, -0.025, -0.158, 0.211]
    >>> round(optimal_inflation(alpha, lags=[2, 5, 2, 5]), 1)
    2.9
    """
    beliefs, past = np.asarray(alpha, dtype=float), np.asarray(lags, dtype=float)
    if beliefs.shape != (6,) or past.shape != (4,) or not np.isfinite([*beliefs, *past]).all():
        raise ParameterError("alpha needs six finite numbers, and lags four.")
    goal = Objective(*map(float, objective or Objective()))
    if not (0 < goal.discount < 1 and goal.weight > 0):
        raise ParameterError("The discount must be between 0 and 1, and the weight positive.")
    with np.errstate(all="ignore"):
        inflation = float(control(goal, tuple(beliefs), tuple(past))[0])
    if not math.isfinite(inflation):
        raise ParameterError(
            "These beliefs cannot be stabilized: unemployment explodes whatever inflation is."
        )
    return inflation
