"""From table to tidy table, with numpy and pandas and never Altair."""
