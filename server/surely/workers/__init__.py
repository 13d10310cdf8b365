"""Warm, killable processes. The solvers are loaded only there, so they cannot harm the caller."""
