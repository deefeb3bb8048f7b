"""Two-tone strips."""
