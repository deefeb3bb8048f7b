"""Files that are too large for memory, as DuckDB relations."""
