"""The tangent-plane test: is there any phase that would lower the Gibbs energy by appearing?"""

import numpy as np

from ...models.mixtures.base import Mixture
from ...taylor import Array, Taylor
from .numerics import known, lowest_of_each, minimise
from .phases import Phase, PureEnds, conditions, gibbs

UNSTABLE = -1e-9  # a tangent-plane distance below this is more than a solver's error


def least_distance(
    mix: Mixture, ends: PureEnds, phase: Phase, within: float = -UNSTABLE / 10
) -> tuple[Array, Array, Array]:
    """The least tangent-plane distance over RT, and its trial phase's ln(x/z) and w.

    Each search moves the trial's composition and density together. They start from a gas, and
    from liquids that are heavier than the phase, like it, and nearly each pure component.
    """
    count, states = phase.x.shape
    if not np.isfinite(phase.w).any():
        return phase.w, phase.x * np.nan, phase.w
    tangent = phase.ln_phi(mix)
    ln_K = ends.ln_K(phase.T, phase.P).clip(-40, 40)
    nearly_pure = np.eye(count)[:, :, None] * (5 - np.log(np.where(phase.x > 0, phase.x, 1)))
    ln_ratio = np.stack([ln_K, -ln_K / 3, 0 * ln_K, *nearly_pure], axis=1)
    amounts = phase.x[:, None] * np.exp(ln_ratio)
    ln_ratio -= np.log(amounts.sum(axis=0))

    critical = ends.packing(phase.x)
    ideal_gas = critical + np.log(0.3 * phase.P / (phase.x * ends.P).sum(axis=0))
    w = np.tile(critical + 1.5, (len(ln_ratio[0]), 1))
    w[0] = np.minimum(ideal_gas, critical - 1)
    start = np.concatenate([ln_ratio, w[None]]).reshape(count + 1, -1)

    def distance(unknown: Taylor, index: Array) -> Taylor:
        T, P, z = conditions(unknown, phase, index % states)
        ln_total = np.log(np.sum(z * np.exp(unknown[:-1])))
        ln_ratio = unknown[:-1] - ln_total
        x = z * np.exp(ln_ratio)
        mixing = np.sum(x * (ln_ratio - known(unknown, tangent[:, index % states])))
        # The last term fixes the trial's size, on which the distance does not depend.
        return gibbs(mix, T, P, unknown[-1], x) + mixing + ln_total**2 / 2

    is_amount = np.append(np.ones(count), 0)
    found, least = minimise(
        distance, start, 1 + 5 * is_amount, lambda _: is_amount[:, None], sign_only=within
    )
    best = lowest_of_each(least, states)
    return least[best], found[:-1, best], found[-1, best]


def is_stable(mix: Mixture, ends: PureEnds, phase: Phase) -> Array:
    return least_distance(mix, ends, phase)[0] > UNSTABLE
