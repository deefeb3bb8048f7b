"""Sorting and clustering, for all charts."""
