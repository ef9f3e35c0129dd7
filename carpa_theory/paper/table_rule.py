"""The one rule by which a printed number gets its verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from math import sqrt
from statistics import fmean, median, stdev

from carpa_theory.paper.tables import DASH

STANDARD_ERRORS = 3

RULE = (
    "Each cell has a range in which the printed number should lie: our value if nothing is random; from our "
    "least to our greatest run if the paper prints one run; our mean ± 3 standard errors of the difference "
    "of the two means if it prints a mean. A printed number stands for all that rounds to it. The verdict is "
    "reproduced if nothing is random and ours rounds to it, within-spread if it lies in the range of a "
    "random experiment, and differs if it lies outside. It is underspecified, whatever the numbers, if the "
    "paper omits the method's rule or parameters, or how its instances are drawn."
)


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    WITHIN_SPREAD = "within-spread"
    DIFFERS = "differs"
    UNDERSPECIFIED = "underspecified"


@dataclass(frozen=True)
class Estimate:
    """Our value for a cell, and the range in which the paper's lies if it did as we did."""

    value: float
    low: float
    high: float
    runs: int | None = None
    """None if nothing is random."""
    standard_error: float | None = None
    capped: float | None = None
    """The share of the runs that reached the cap."""


def exact(value: float) -> Estimate:
    """For a number that no chance enters."""
    return Estimate(value, value, value)


def of_runs(steps: Sequence[float], capped: float, averaged_over: int) -> Estimate:
    """From the step counts of our runs, for a printed number that is the mean of `averaged_over` runs."""
    runs = len(steps)
    if averaged_over == 1:
        return Estimate(median(steps), min(steps), max(steps), runs, capped=capped)
    # A sample can miss a rare kind of start altogether, so allow at least for what one run can do.
    error = max(stdev(steps) / sqrt(runs), max(steps) / runs)
    mean, reach = fmean(steps), STANDARD_ERRORS * error * sqrt(1 + runs / averaged_over)
    return Estimate(mean, mean - reach, mean + reach, runs, error, capped)


def in_range(printed: str, ours: Estimate) -> bool:
    """Whether some number in our range would be printed so."""
    if printed == DASH:
        return bool(ours.capped)
    half_unit = 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
    return ours.low - half_unit <= float(printed) <= ours.high + half_unit


def verdict(printed: str, ours: Estimate, *, stated: bool) -> Verdict:
    """Apply `RULE`. `stated` says that the paper gives both the method and the problem."""
    if not stated:  # a guess that fits proves nothing, least of all one chosen because it fits
        return Verdict.UNDERSPECIFIED
    if in_range(printed, ours):
        return Verdict.REPRODUCED if ours.runs is None else Verdict.WITHIN_SPREAD
    return Verdict.DIFFERS
