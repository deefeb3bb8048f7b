"""How far apart neighbouring regions of Texas are colored, by a sequential scale and by `palettes.assign`.

The congressional districts need the reference data. Give a path, such as districts.png, to draw the maps as well.
"""

import os
import sys
from pathlib import Path

import altair as alt

import twotone_vl as tt
from twotone_vl.charts.planes.outlines import region_layer
from twotone_vl.color.vision import VISIONS
from twotone_vl.geo.projection import fit_projection
from twotone_vl.geo.shapes import Shapes, read_shapes

ROOT = Path(__file__).parent.parent
REFERENCE = Path(os.environ.get("TWOTONE_REFERENCE_DATA", ROOT.parent / "shared/data/reference"))


def maps() -> dict[str, Shapes]:
    """The regions in the order of their numbers."""
    counties = read_shapes(ROOT / "gallery/data/us-counties-10m.json", layer="counties")
    found = {"counties": counties.take(i for i, code in enumerate(counties.ids) if code.startswith("48"))}
    if (path := REFERENCE / "texas_congressional_districts_2016.geojson").exists():
        found["districts"] = read_shapes(path)
    return {name: in_order(shapes) for name, shapes in found.items()}


def in_order(shapes: Shapes) -> Shapes:
    return shapes.take(sorted(range(len(shapes)), key=lambda i: int(shapes.ids[i].removeprefix("TX-"))))


def draw(shapes: Shapes, colors: dict[str, str], title: str) -> alt.LayerChart:
    projection = fit_projection(shapes.geometries, width=420)
    records, size = [{"color": colors[key]} for key in shapes.ids], (projection.width, projection.height)
    regions = region_layer(projection.shapes(shapes.geometries), records, fill={"expr": "datum.color"})
    pixels = {xy: {"field": xy, "type": "quantitative", "scale": None} for xy in "xy"}
    spec = {"layer": [regions], "encoding": pixels, "width": size[0], "height": size[1], "title": title}
    return alt.LayerChart.from_dict(spec | {"view": {"stroke": None}})


def main(picture: str | None = None) -> None:
    print(f"| map | colors | {' | '.join(VISIONS)} |\n{'|---' * (2 + len(VISIONS))}|")
    charts = []
    for name, shapes in maps().items():
        neighbors = tt.palettes.neighbors(shapes)
        schemes = {
            f"{ramp} by number": dict(zip(shapes.ids, tt.palettes.get(ramp, n=len(shapes)), strict=True))
            for ramp in ("viridis", "rainbow")
        }
        for scheme, colors in {**schemes, "categorical, assigned": tt.palettes.assign(neighbors)}.items():
            closest = [f"{tt.palettes.smallest_distance(colors, neighbors, vision=v):.1f}" for v in VISIONS]
            print(f"| {len(shapes)} {name} | {scheme} | {' | '.join(closest)} |")
            charts.append(draw(shapes, colors, f"{scheme.capitalize()}: neighbours {closest[0]} or more apart"))
    if picture:
        tt.save(alt.concat(*charts, columns=3), picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
