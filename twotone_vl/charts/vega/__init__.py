"""Vega-Lite itself: layers, expressions, inline data and hosts. Tricks that rely on its compiler live here."""
