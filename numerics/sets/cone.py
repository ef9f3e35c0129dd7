"""The cone of positive semidefinite matrices."""

import numpy as np

from numerics.sets.base import ConvexSet
from numerics.validation import count
from numerics.vectors import Array


class PSDCone(ConvexSet):
    """The symmetric positive semidefinite n×n matrices, flattened to vectors of length n²."""

    def __init__(self, n: int) -> None:
        self.n = count("n", n)
        self.dim = self.n**2

    def project_rows(self, z: Array) -> Array:
        finite = np.isfinite(z).all(axis=-1, keepdims=True)  # LAPACK raises on the others
        matrices = np.where(finite, z, 0).reshape(-1, self.n, self.n)
        values, vectors = np.linalg.eigh((matrices + matrices.mT) / 2)
        roots = vectors * np.sqrt(np.maximum(values, 0))[:, None]
        return np.where(finite, (roots @ roots.mT).reshape(z.shape), np.nan)
