"""Finds facts that hold whenever a run is at a node."""
