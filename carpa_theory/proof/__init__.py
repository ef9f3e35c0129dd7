"""Verdicts, evidence, and the provers that produce them."""
