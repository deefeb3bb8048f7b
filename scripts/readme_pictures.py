"""Draw the manual's pictures into docs/images: `python -m scripts.readme_pictures`, from the root of a clone."""

import contextlib
import io
import re
import tempfile
from pathlib import Path
from typing import Any

import altair as alt
from PIL import Image

import twotone_vl as tt

DATA, OUT = Path("gallery/data"), Path("docs/images")
TILE, GAP = (760, 560), 30


def draw(chart: alt.TopLevelMixin, zoom: float = 1) -> Image.Image:
    tt.save(chart, file := io.BytesIO(), format="png", zoom=zoom)
    return Image.open(file).convert("RGB")


def other_charts() -> list[alt.TopLevelMixin]:
    fertility = tt.read_table(DATA / "world_fertility.csv").dropna(subset=["1960", "2011"])
    states = tt.read_table(DATA / "us_states_2009.csv")
    some_states = states.head(22).drop(columns="fips")
    heights = tt.read_table(DATA / "jacksboro_elevation_m.csv")
    titles = {"poverty": "In poverty (%)", "murder": "Murders per 100,000", "hs_grad": "Finished high school (%)"}
    lines = {"series": "Country Name", "sort": 1990, "split": False, "value_title": "Births per woman"}
    image = {"label": "state", "scale": "zscore", "groups": 3, "summary": False, "cell_labels": "none"}
    bands = {"first_row": "top", "palette": "clay", "levels": 5, "value_title": "Height (m)"}
    woven = {"key": "fips", "variables": list(titles), "value_title": titles, "pattern": "stripes"}
    woven |= {"breaks": "quantile", "unmatched": "hide", "enlarge": True}
    return [
        tt.color_lines(fertility, width=520, height=290, title="Color lines", legend="ramp", **lines),
        tt.data_image(some_states, width=340, height=264, title="Data image", legend="ramp", **image),
        tt.contours(heights, width=440, title="Contours", legend="ramp", **bands),
        tt.weave(DATA / "us-states-10m.json", states, width=600, title="Weave", legend="ramp", **woven),
    ]


def side_by_side(charts: list[alt.TopLevelMixin]) -> Image.Image:
    """The charts in two columns, each fitted to a tile."""
    sheet = Image.new("RGB", (2 * TILE[0] + GAP, 2 * TILE[1] + GAP), "white")
    for number, chart in enumerate(charts):
        picture = draw(chart, zoom=2)
        picture.thumbnail(TILE, Image.Resampling.BOX)
        row, column = divmod(number, 2)
        sheet.paste(picture, (column * (TILE[0] + GAP), row * (TILE[1] + GAP)))
    return sheet


def print_figure() -> Image.Image:
    """The two panels that the code of docs/print.md makes."""
    blocks = re.findall(r"```python\n(.*?)```", Path("docs/print.md").read_text(encoding="utf-8"), re.DOTALL)
    names: dict[str, Any] = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        exec("\n".join(blocks), names)
    tt.save(names["a"] | names["b"], file := io.BytesIO(), format="png", dpi=200)
    return Image.open(file).convert("RGB")


def main() -> None:
    weather = tt.read_table(DATA / "nyc_weather_hourly_2013.csv")
    strips = draw(tt.two_tone(weather, x="time", y="temp_f", series="station", wrap="week"))
    strips.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(OUT / "nyc.png", optimize=True)
    side_by_side(other_charts()).save(OUT / "charts.webp", quality=80, method=6)  # too many colors for a small PNG
    print_figure().save(OUT / "print.png", optimize=True)


if __name__ == "__main__":
    main()
