"""From values to thresholds to colors, for all charts."""
