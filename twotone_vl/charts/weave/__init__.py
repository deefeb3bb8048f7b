"""Several variables woven over the same regions."""
