"""Finds witnesses against a goal."""
