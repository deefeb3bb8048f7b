"""Running the code on a page of the manual, and keeping the charts that it makes."""

import ast
import contextlib
import io
import json
import re
import shlex
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import altair as alt
from click.testing import CliRunner

from gallery.catalog import SiteError
from gallery.render import Spec
from twotone_vl.cli import main

SNIPPET = re.compile(r"^```(python|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)
_PICTURES = (".html", ".png", ".svg", ".pdf")


def run_snippets(text: str, page: str, *, as_written: bool = False) -> list[list[Spec]]:
    """The charts of each snippet. The snippets of a page run in order, and share their variables and an empty folder.

    Python shows each chart that stands as a statement of its own. A command that saves a picture writes JSON instead,
    which is its chart. With `as_written` it saves what it says, and shows nothing. A warning is an error.
    """
    names: dict[str, Any] = {}
    charts = []
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        contextlib.redirect_stdout(io.StringIO()),
        warnings.catch_warnings(action="error"),
    ):
        for snippet in SNIPPET.finditer(text):
            language, code = snippet.groups()
            try:
                charts.append(list(_python(code, names) if language == "python" else _commands(code, as_written)))
            except Exception as error:
                line = text.count("\n", 0, snippet.start()) + 1
                raise SiteError(f"{page}, the snippet at line {line}: {type(error).__name__}: {error}") from error
    return charts


def _python(code: str, names: dict[str, Any]) -> Iterator[Spec]:
    for statement in ast.parse(code).body:
        if not isinstance(statement, ast.Expr):
            exec(compile(ast.Module([statement], []), "<snippet>", "exec"), names)
            continue
        value = eval(compile(ast.Expression(statement.value), "<snippet>", "eval"), names)
        if isinstance(value, alt.TopLevelMixin):
            yield value.to_dict()


def _commands(code: str, as_written: bool) -> Iterator[Spec]:
    for line in code.replace("\\\n", "").splitlines():
        if not line.startswith("twotone-vl"):
            continue
        words = shlex.split(line, comments=True)[1:]
        shown = not as_written and words[-2:-1] == ["-o"] and words[-1].endswith(_PICTURES)
        result = CliRunner().invoke(main, [*words[:-1], "shown.json"] if shown else words, catch_exceptions=False)
        if result.exit_code or "Warning" in result.stderr:
            raise SiteError(f"{line}\n{result.stderr}")
        if shown:
            yield json.loads(Path("shown.json").read_text(encoding="utf-8"))
