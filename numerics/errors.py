"""The error that blames the caller."""


class InputError(ValueError):
    """An argument cannot be used. NumPy's and SciPy's own ValueErrors are not of this kind."""
