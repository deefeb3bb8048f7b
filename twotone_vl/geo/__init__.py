"""Shapes, projections, and places on a map."""
