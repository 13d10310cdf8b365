"""Finds the components of a lexicographic certificate."""
