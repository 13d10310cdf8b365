"""Concrete runs: sampled, searched for, or solved for."""
