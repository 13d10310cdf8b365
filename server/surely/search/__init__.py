"""The untrusted search for certificates and witnesses."""
