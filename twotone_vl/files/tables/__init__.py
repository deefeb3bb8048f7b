"""From cells to a DataFrame: the header, the numbers and the dates."""
