"""gCARPA on two subspaces: their principal angles, the linear rate, and the best parameters."""

from numerics.spectral.angles import principal_angles
from numerics.spectral.rates import rate, rate_gap

__all__ = ["principal_angles", "rate", "rate_gap"]
