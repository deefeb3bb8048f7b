"""`twotone-vl strips`."""

from twotone_vl.charts.strips.builder import two_tone
from twotone_vl.cli.chart_command import chart_command
from twotone_vl.cli.guess import guess_columns
from twotone_vl.transforms.two_tone import two_tone_table

command = chart_command("strips", two_tone, two_tone_table, guess_columns, ("width", "wrap", "wrap_start", "step"))
