"""From the fish measured to the fish caught, or at sea."""

import numpy as np

from fisatpy.science.arrays import Array, Numbers


def class_weights(limits: Array, a: float, b: float) -> Array:
    """w = a (L1^b + L2^b)/2, in g, for class limits in cm (Pauly 1984a)."""
    at_limits = a * np.maximum(limits, 0) ** b
    return (at_limits[:-1] + at_limits[1:]) / 2


def raised_to_weight(counts: Array, weights: Array, total: Numbers) -> Array:
    """N_i = n_i W/sum(n_i w_i), for each column of counts (Pauly 1984a).

    The class weights w and the catch or biomass W are in one unit.
    """
    return np.asarray(counts * total / (weights @ counts))


def catch_per_hour(
    in_sorted: Array, boxes: Numbers, sorted_boxes: Numbers, hours: Numbers, set_aside: Numbers = 0
) -> Array:
    """(amount in the sorted boxes × all boxes/sorted boxes + amount set aside)/hours.

    The amounts are numbers or weights (Pauly 1983).
    """
    return np.asarray((in_sorted * boxes / sorted_boxes + set_aside) / hours)
