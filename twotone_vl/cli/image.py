"""`twotone-vl image`."""

from pathlib import Path
from typing import Any

import click
import pandas as pd

from twotone_vl.charts.image.builder import data_image
from twotone_vl.cli.chart_command import announced, chart_command
from twotone_vl.cli.flags import SwitchCommand, flags_of, values_of
from twotone_vl.cli.guess import guess_label
from twotone_vl.cli.opening import opened
from twotone_vl.cli.output import check_target, warn_unused_flags
from twotone_vl.errors import TwoToneError
from twotone_vl.export import FORMATS
from twotone_vl.options import options_of
from twotone_vl.tiff import TIFF_FORMATS, save_logluv
from twotone_vl.transforms.image import data_image_table

_chart = chart_command("image", data_image, data_image_table, guess_label)


def _run(file: Path, output: Path | None, **flags: Any) -> None:
    if output is None or check_target(output, [file], (*FORMATS, ".csv", *TIFF_FORMATS)) not in TIFF_FORMATS:
        if flags["cell_size"]:
            raise TwoToneError("cell_size= is for a TIFF. Size a chart with width= and height=.")
        assert _chart.callback is not None
        return _chart.callback(file, output, **flags)
    if values_of(data_image, flags).get("scale", "logluv") != "logluv":
        raise TwoToneError("A TIFF holds a LogLuv image. Use scale='logluv', or another format.")
    warn_unused_flags({**flags, "scale": ()}, data_image, options_of(save_logluv), output)
    with opened(file, flags) as source:
        options = values_of(save_logluv, flags, source.names)
        if isinstance(source.data, pd.DataFrame):
            options |= announced(guess_label(source.data, options))
        save_logluv(source.data, output, **options)
    click.echo(f"Wrote {output}", err=True)


command = SwitchCommand(
    "image",
    callback=_run,
    params=[*_chart.params, *(flag for flag in flags_of(save_logluv) if flag.name == "cell_size")],
    help=f"{_chart.help} An output that ends in .tif is a LogLuv TIFF.",
)
