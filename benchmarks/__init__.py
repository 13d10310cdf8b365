"""Measurements of speed, memory and reach. docs/benchmarks.md has the figures."""
