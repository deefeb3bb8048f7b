"""Contours of a grid."""
