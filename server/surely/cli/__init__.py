"""The `surely` command."""
