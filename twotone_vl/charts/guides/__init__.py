"""What explains a chart: legends, axes, labels and notes."""
