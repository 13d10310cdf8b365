"""Certificates, witnesses and the exact checker: the only source of a verdict."""
