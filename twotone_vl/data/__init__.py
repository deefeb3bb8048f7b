"""From the user's input to one checked table whose columns are named by role."""
