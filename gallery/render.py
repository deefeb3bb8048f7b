"""Running an example, and the files that show its charts."""

import contextlib
import hashlib
import io
import json
import runpy
import tempfile
import traceback
import warnings
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any

import altair as alt
import numpy as np
import vl_convert
from PIL import Image

import twotone_vl as tt
from gallery.catalog import Example, SiteError
from twotone_vl.charts.vega.text import literal
from twotone_vl.export import vega_bundle, write_whole
from twotone_vl.export.page import page_script, page_style

Spec = dict[str, Any]

THUMBNAIL = (600, 420)  # twice the size at which it is shown


def run(example: Example) -> dict[str, Any]:
    """The script's variables. It runs in an empty folder, and a warning is an error."""
    with _blaming(example), tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return runpy.run_path(str(example.script))


def spec_of(example: Example, variables: dict[str, Any], name: str = "chart") -> Spec:
    if not isinstance(variables.get(name), alt.TopLevelMixin):
        raise SiteError(f"{example.script.name}: it needs a variable `{name}` that holds an Altair chart.")
    with _blaming(example):
        return variables[name].to_dict()


@contextlib.contextmanager
def _blaming(example: Example) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="error"):
            yield
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        line = next((f", line {frame.lineno}" for frame in frames if frame.filename == str(example.script)), "")
        raise SiteError(f"{example.script.name}{line}: {type(error).__name__}: {error}") from error


def thumbnail(example: Example, spec: Spec, cache: Path) -> bytes:
    """A WebP picture of the chart. Drawing is the slow part of a build, so pictures are kept by their content."""
    content = json.dumps([spec, version("vl-convert-python")]).encode() + Path(__file__).read_bytes()
    kept = cache / f"{example.name}.{hashlib.sha256(content).hexdigest()[:16]}.webp"
    if not kept.exists():
        with _blaming(example):
            picture = Image.open(io.BytesIO(vl_convert.vegalite_to_png(spec, allowed_base_urls=[]))).convert("RGB")
        if not shows_data(picture):
            raise SiteError(f"{example.script.name}: its chart draws nothing but axes and text.")
        cache.mkdir(parents=True, exist_ok=True)
        for stale in cache.glob(f"{example.name}.*.webp"):
            stale.unlink()
        shrink(picture).save(file := io.BytesIO(), "WEBP", quality=88)
        write_whole(kept, file.getvalue())
    return kept.read_bytes()


def shows_data(picture: Image.Image) -> bool:
    """Whether there is color, or more gray than axes and labels account for."""
    channels = np.array(picture.convert("RGB").split(), dtype=np.int16)
    colored = np.ptp(channels, axis=0) > 20
    inked = np.abs(channels - channels[:, :1, :1]).max(axis=0) > 40
    return bool(colored.mean() > 0.01 or inked.mean() > 0.15)


def shrink(picture: Image.Image) -> Image.Image:
    """The picture at the size of a thumbnail. A flat one is centered, and a very tall one is cut off."""
    width, height = THUMBNAIL
    zoom = min(width / picture.width, max(height / picture.height, 0.6 * width / picture.width))
    small = picture.resize((round(picture.width * zoom), round(picture.height * zoom)), Image.Resampling.LANCZOS)
    card = Image.new("RGB", THUMBNAIL, picture.getpixel((0, 0)))
    card.paste(small, ((width - small.width) // 2, max(0, (height - small.height) // 2)))
    return card


def spec_script(key: str, spec: Spec) -> str:
    """A spec as a script, since a page that is opened from a file cannot fetch JSON."""
    return f"(window.specs ??= {{}})[{literal(key)}] = {literal(spec)};\n"


def vega_script() -> str:
    """The one copy of Vega and of the figure around a chart, and the page that `tt.save` writes.

    charts.js puts downloads together from these. Vega is the body of a function, whose source can be read back.
    """
    blank, bundle = alt.Chart(title="@title@").mark_point(), vega_bundle()
    with tempfile.TemporaryDirectory() as folder:
        tt.save(blank, path := Path(folder, "blank.html"))
        page = path.read_bytes().decode().replace(bundle, "@scripts@").replace(literal(blank.to_dict()), "@spec@")
    style = f'Object.assign(document.createElement("style"), {{textContent: {literal(page_style())}}})'
    return (
        f"window.savedPage = {literal(page)};\nfunction loadVega() {{\n{bundle}\n}}\nloadVega();\n{page_script()}\n"
        f"document.head.append({style});\n"
    )
