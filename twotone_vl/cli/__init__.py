"""The `twotone-vl` command: parse, read, call one public function, save."""

import warnings
from importlib import import_module
from typing import Any

import click

from twotone_vl import __version__
from twotone_vl.errors import TwoToneError, TwoToneWarning

# Each is the `command` of the module of its name, loaded when it is used so that --help is instant.
COMMANDS = {
    "demo": "Draw a year of Seattle's hourly temperatures.",
    "example": "Copy example data files into this folder.",
    "strips": "Draw series as two-tone strips.",
    "ribbon": "Draw values along 2-D paths as two-tone ribbons.",
    "lines": "Draw series as color lines, to sort and brush.",
    "image": "Draw a table as a clustered data image.",
    "contours": "Draw the contours of a grid.",
    "weave": "Weave several variables over a map.",
    "render": "Expand a declarative JSON spec and draw it.",
    "palette": "Check a palette and preview it.",
}
_WORDED = ("--legend=ramp", "--split=strips")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """A switch may come right before the file, so the one word that some take is joined to them."""
        joined: list[str] = []
        for word in args:
            if joined and f"{joined[-1]}={word}" in _WORDED:
                word = f"{joined.pop()}={word}"
            joined.append(word.replace("=", "-") if word in _WORDED else word)
        return super().parse_args(ctx, joined)

    def invoke(self, ctx: click.Context) -> Any:
        from twotone_vl.cli.flags import as_flags

        with warnings.catch_warnings():
            warnings.simplefilter("default", TwoToneWarning)
            warnings.showwarning = lambda message, *_, **__: click.echo(f"Warning: {as_flags(message)}", err=True)
            try:
                return super().invoke(ctx)
            except TwoToneError as error:
                click.echo(f"Error: {as_flags(error)}", err=True)
                ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__)
def main() -> None:
    """Dense, color-coded charts as HTML, Vega-Lite JSON, PNG, SVG or PDF."""
