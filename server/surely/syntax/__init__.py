"""Text to tree and diagnostics, with source spans."""
