"""Several variables over regions, as one woven picture."""
