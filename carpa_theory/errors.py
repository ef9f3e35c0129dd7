"""The error that blames the caller."""


class InputError(ValueError):
    """What the user gave cannot be used. Any other exception is a fault of ours, and is reported as one."""
