"""Dates, times of day and durations: reading them from text, and counting with them."""
