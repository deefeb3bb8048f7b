"""The JSON Schemas of the tidy tables, each as the list of records that `DataFrame.to_json` writes."""

from typing import Any

from twotone_vl.spec.schema import DRAFT, VERSION


def column(kinds: str, description: str, **limits: Any) -> dict[str, Any]:
    names = kinds.split()
    return {"description": description, "type": names if len(names) > 1 else names[0], **limits}


def color(description: str) -> dict[str, Any]:
    return column("string null", description, pattern="^#[0-9a-f]{6}$")


KEY = "string number boolean null"
SAMPLE = {
    "series": column(KEY, "The series' key; the names joined by commas if it has several columns."),
    "x": column("string number", "A number, a name, or an ISO date or duration."),
    "value": column("number string null", "The sample or its state, or null if it is missing."),
}
RANK = {"rank": column("integer", "The row's place, from 0 at the top.", minimum=0)}
GROUP = {"group": column("integer", "The row's group, if the rows are cut.", minimum=1)}
BRUSHED = {"brushed": column("boolean", "Only with a brush: whether the row is in it.")}
COUNT = {"count": column("integer", "Only with collapse: the number of rows in the group.", minimum=1)}
INPUTS = {
    "original": column("number null", "Only with derive or baseline: the value before them."),
    "baseline": column("number null", "Only with baseline: what was subtracted."),
    "lower_quartile": column("number null", "Only with collapse: of the group's series at this x."),
    "upper_quartile": column("number null", "Only with collapse: of the group's series at this x."),
}

# For each table: the columns that it always has, those that it may have, and whether the user's own may follow.
TABLES: dict[str, tuple[dict[str, Any], dict[str, Any], bool]] = {
    "two_tone_table": (
        {
            **SAMPLE,
            "interval": column("integer null", "The i for which threshold i <= value < threshold i + 1."),
            "fraction": column("number null", "The lower part's share of the height.", minimum=0, maximum=1),
            "lower_color": color("The color below the boundary."),
            "upper_color": color("The color above the boundary."),
            "status": column(
                "string",
                "Whether the value is on the scale, missing, clamped, or zero on a log scale.",
                enum=["ok", "missing", "below", "above", "zero"],
            ),
            **RANK,
        },
        {
            "variable": column("string", "Only if each series has several."),
            "start": column(
                "string number", "Only with width, step or wrap: where the sample starts on the chart's x."
            ),
            "end": column("string number", "Where it ends."),
            "row": column("integer", "Only with wrap: the row's number from 0.", minimum=0),
            **GROUP,
            **BRUSHED,
            **COUNT,
            **INPUTS,
        },
        True,
    ),
    "color_lines_table": (
        {
            **SAMPLE,
            **RANK,
            "brushed": column("boolean", "Whether the line is in the brush. With no brush, every line is."),
            "color": color("As drawn, so a gray outside the brush."),
        },
        GROUP | COUNT | INPUTS,
        True,
    ),
    "data_image_table": (
        {
            "row": column(KEY, "The observation's label."),
            "column": column(KEY, "The variable's name."),
            "value": column("number string null", "The cell, or null if it is missing."),
            "scaled": column("number null", "A z-score, the number of a state, or else from 0 to 1."),
            "row_order": column("integer", "The row's place, from 0 at the top.", minimum=0),
            "column_order": column("integer", "The column's place, from 0 at the left.", minimum=0),
            **RANK,
        },
        {
            **GROUP,
            **BRUSHED,
            **COUNT,
            "column_group": column("integer", "The column's group, if the columns are cut.", minimum=1),
            "luminance": column("number null", "On a LogLuv scale, the value over the greatest."),
            "place": column("number null", "With levels or an origin, the place along the legend, from 0 to 1."),
        },
        True,
    ),
    "contour_table": (
        {
            "level": column("number", "The line's value, or the least of a filled band."),
            "piece": column("integer", "The line or polygon, counted through the table.", minimum=0),
            "order": column("integer", "The vertex's place along it.", minimum=0),
            "x": column("number string", "The vertex's x."),
            "y": column("number string", "The vertex's y."),
        },
        {
            "upper": column("number null", "The value at which a filled band ends."),
            "ring": column("integer", "In a filled band, 0 for the outside and then its holes.", minimum=0),
        },
        False,
    ),
    "contour_cases": (
        {
            "level": column("number", "The isovalue."),
            "row": column("integer", "The cell's row, from the bottom.", minimum=0),
            "column": column("integer", "The cell's column, from the left.", minimum=0),
            **{
                name: column("number string", f"The x or y of the cell's {side} side.")
                for name, side in (("x", "left"), ("y", "lower"), ("x2", "right"), ("y2", "upper"))
            },
            "case": column("integer null", "The marching squares case.", minimum=0, maximum=15),
            "saddle": column("string null", "How case 5 or 10 is resolved.", enum=["isthmus", "straits", None]),
        },
        {},
        False,
    ),
}


def table_schema(name: str) -> dict[str, Any]:
    always, sometimes, open_ended = TABLES[name]
    record = {"properties": always | sometimes, "required": list(always), "additionalProperties": open_ended}
    return {
        "$schema": DRAFT,
        "title": f"twotone_vl.{name}, version {VERSION}",
        "type": "array",
        "items": {"type": "object", **record},
    }
