"""The color lines view."""
