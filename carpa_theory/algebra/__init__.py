"""Derivations: from an update rule and the two projectors to blocks, spectra and critical damping."""
