"""`twotone-vl ribbon`."""

from twotone_vl.charts.ribbon import two_tone_ribbon
from twotone_vl.cli.chart_command import chart_command

command = chart_command("ribbon", two_tone_ribbon)
