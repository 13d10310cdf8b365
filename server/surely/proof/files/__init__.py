"""Certificates as text: the versioned JSON format, and their obligations as SMT-LIB."""

FORMAT = "surely-certificate"
VERSION = 1
