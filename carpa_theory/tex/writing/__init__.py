"""Expressions and text as LaTeX."""
