"""The `surely` command."""

from surely.cli.entry import main

__all__ = ["main"]
