"""Projection methods in float64."""
