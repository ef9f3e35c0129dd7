"""Test a gCARPA step of your own against the exact theory."""
