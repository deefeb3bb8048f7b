"""From tidy table to Altair chart."""
