"""Projection methods: each is frozen parameters and one step."""

from numerics.methods.auto import Auto
from numerics.methods.base import Method
from numerics.methods.classical import AAMR, CRM, PRAP, RAAR, RAP, SP
from numerics.methods.gcarpa import DR, GRAP, MAP, Carpa, GCarpa
from numerics.methods.nonstationary import MultiplicativeRule, NsCarpa, NsDR, NsGCarpa, Schedule

__all__ = [
    "AAMR",
    "CRM",
    "DR",
    "GRAP",
    "MAP",
    "PRAP",
    "RAAR",
    "RAP",
    "SP",
    "Auto",
    "Carpa",
    "GCarpa",
    "Method",
    "MultiplicativeRule",
    "NsCarpa",
    "NsDR",
    "NsGCarpa",
    "Schedule",
]
