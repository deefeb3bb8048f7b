"""Data images: observations by variables, clustered."""
