"""A scheme on every pair of subspaces: where it converges, and the best value of one parameter."""

from carpa_theory.schemes.subspaces.best import Best, best_pieces
from carpa_theory.schemes.subspaces.convergence import Convergence, find_convergence
from carpa_theory.schemes.subspaces.damping import Usable, where_usable

__all__ = ["Best", "Convergence", "Usable", "best_pieces", "find_convergence", "where_usable"]
