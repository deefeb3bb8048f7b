"""The rows of strips, color lines and data images: their attributes, groups and order."""
