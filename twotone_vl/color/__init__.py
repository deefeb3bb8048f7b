"""Color spaces, palettes and palette checks."""
