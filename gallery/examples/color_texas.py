"""Neighbors in far-apart colors

Colored by their numbers on a sequential scale, some neighboring counties of Texas cannot be told apart. With 38
categorical colors, shared out so that neighbors differ most, every border shows without a line.

Theme: Palettes
Figure: Color schemes and contours, section 3
Data: US Census Bureau, by way of us-atlas
"""

import json

import altair as alt

import twotone_vl as tt

atlas = json.loads(tt.example_file("us-counties-10m.json").read_text(encoding="utf-8"))
counties = [county for county in atlas["objects"]["counties"]["geometries"] if county["id"].startswith("48")]
texas = {**atlas, "objects": {"counties": {"type": "GeometryCollection", "geometries": counties}}}

neighbors = tt.palettes.neighbors(texas)
in_order = dict(zip(sorted(neighbors), tt.palettes.get("ocean", n=len(neighbors)), strict=True))
shapes = alt.InlineData(texas, format=alt.TopoDataFormat(type="topojson", feature="counties"))


def draw(title, colors):
    closest = tt.palettes.smallest_distance(colors, neighbors)
    scale = alt.Scale(domain=list(colors), range=list(colors.values()))
    return (
        alt.Chart(shapes, title=alt.Title(title, subtitle=f"The closest neighbors are {closest:.1f} apart (CIEDE2000)"))
        .mark_geoshape(strokeWidth=0.5)
        .encode(
            alt.Fill("id:N", scale=scale, legend=None),
            alt.Stroke("id:N", scale=scale, legend=None),
            alt.Tooltip("properties.name:N", title="County"),
        )
        .project("albers", rotate=[100, 0, 0])
        .properties(width=460, height=440)
    )


chart = draw("Sequential, by county code", in_order) | draw("Categorical, by neighbors", tt.palettes.assign(neighbors))
chart = chart.resolve_scale(fill="independent", stroke="independent")
