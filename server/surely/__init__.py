"""Surely proves temporal properties of probabilistic programs."""
