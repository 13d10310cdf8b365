"""Verdicts and their explanations, as plain data."""
