"""Linear programs, and the bounds and identities that they yield."""
