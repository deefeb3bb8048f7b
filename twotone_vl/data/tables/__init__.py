"""Any table as checked samples or observations, whose columns are named by role."""
