"""Averagedness for any two closed convex sets: a search for certificates, which the kernel checks."""

from carpa_theory.schemes.averagedness.certificates import find_certificate, prove_averaged
from carpa_theory.schemes.averagedness.constant import Averagedness, find_averagedness
from carpa_theory.schemes.averagedness.sharpness import Witness, find_witness

__all__ = [
    "Averagedness",
    "Witness",
    "find_averagedness",
    "find_certificate",
    "find_witness",
    "prove_averaged",
]
