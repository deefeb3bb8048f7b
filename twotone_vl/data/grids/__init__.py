"""Input that lies in a plane: grids of values, paths and textures."""
