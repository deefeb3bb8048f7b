"""A grid as the vertices of its contours."""
