"""Exact derivations and proofs for two-set projection methods."""
