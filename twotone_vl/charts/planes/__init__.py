"""What contours, weaves and ribbons share: shapes and images that are laid out in a plane."""
