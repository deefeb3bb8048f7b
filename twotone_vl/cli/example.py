"""`twotone-vl example`."""

from pathlib import Path

import click

from twotone_vl.cli import COMMANDS
from twotone_vl.errors import TwoToneError
from twotone_vl.examples import example_file, example_names
from twotone_vl.export.output import write_whole


@click.command("example", help=f"{COMMANDS['example']} With no NAME, list them. README.md has their credits and terms.")
@click.argument("names", nargs=-1, metavar="[NAME]...")
def command(names: tuple[str, ...]) -> None:
    if not names:
        click.echo("\n".join(example_names()))
    contents = {Path(name): example_file(name).read_bytes() for name in names}
    for copy, content in contents.items():
        if copy.exists() and not (copy.is_file() and copy.read_bytes() == content):
            raise TwoToneError(f"This folder has another {copy.name!r}, which would be overwritten. Move it first.")
    for copy, content in contents.items():
        write_whole(copy, content)
        click.echo(f"Wrote {copy}", err=True)
