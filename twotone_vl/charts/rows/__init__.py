"""What strips, color lines and data images share: rows over one x, and the tools that work on them."""
