"""Resampling, smoothing and reducing series, in pandas and in engines."""
