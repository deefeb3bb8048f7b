"""`twotone-vl lines`."""

from functools import partial

from twotone_vl.charts.lines.builder import color_lines
from twotone_vl.cli.chart_command import chart_command
from twotone_vl.cli.guess import guess_columns
from twotone_vl.transforms.lines import color_lines_table

command = chart_command("lines", color_lines, color_lines_table, partial(guess_columns, variables=False), ("width",))
command.params = [flag for flag in command.params if flag.name != "link"]  # a file has no other chart to link to
