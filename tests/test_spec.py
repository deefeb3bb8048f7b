import base64
import copy
import hashlib
import json
import re
from pathlib import Path

import altair as alt
import jsonschema
import pandas as pd
import pytest
from click.testing import CliRunner

import twotone_vl as tt
from scripts.generate import ROOT, SPECS, schemas
from tests.pictures import Picture, decode
from twotone_vl.cli import COMMANDS, main
from twotone_vl.options import options_of
from twotone_vl.spec.marks import MARKS

DATA = {"values": [{"t": 0, "v": 1}, {"t": 1, "v": 9}]}
CHANNELS = {"x": {"field": "t"}, "y": {"field": "v"}}
STRIP = {"data": DATA, "mark": "twotone", "encoding": CHANNELS}
RULE = {"mark": "rule", "encoding": {"x": {"field": "t", "type": "quantitative"}}}


def load(path):
    return json.loads((ROOT / path).read_text(encoding="utf-8"))


def comparable(spec):
    """With each image as a hash of its pixels, since PNG compression differs between machines."""

    def pixels(match):
        return hashlib.sha256(decode(base64.b64decode(match[1])).tobytes()).hexdigest()

    text = re.sub(r"data:image/png;base64,([\w+/=]+)", pixels, json.dumps({**spec, "$schema": None}))
    return json.loads(text, parse_float=lambda number: float(f"{float(number):.10g}"))


@pytest.mark.parametrize("path", SPECS, ids=lambda path: path.stem)
def test_each_spec_compiles_to_the_file_beside_it(path):
    jsonschema.validate(load(path), load("schemas/spec.v1.json"))
    compiled = tt.from_spec(path).to_dict()  # which validates it as Vega-Lite
    assert comparable(compiled) == comparable(load(path.with_suffix(".vl.json"))), "run `make specs`"
    pixels = Picture(compiled).pixels
    assert (pixels.max(axis=2) - pixels.min(axis=2) > 20).mean() > 0.03


def test_the_schemas_are_those_of_the_signatures():
    for path, schema in schemas().items():
        jsonschema.Draft7Validator.check_schema(schema)
        assert load(path) == json.loads(json.dumps(schema)), "run `make specs`"


@pytest.mark.parametrize(("name", "mark"), MARKS.items())
def test_every_option_is_in_the_schema_and_the_command_with_a_description(name, mark):
    view = load("schemas/spec.v1.json")["definitions"][name]["properties"]
    described = view["mark"]["then"]["properties"] | view["encoding"]["properties"]
    assert described.keys() - {"type", "shapes", "row", "column", "facet"} == options_of(mark.builder).keys()
    assert all(entry["description"] for entry in described.values())
    command = {"twotone": "strips", "colorlines": "lines", "dataimage": "image"}.get(name, name)
    flags = [param.name for param in main.get_command(None, command).params]
    assert command in COMMANDS and len(flags) == len(set(flags))
    assert options_of(mark.builder).keys() - {"link"} <= set(flags)  # a command has no second chart to link to
    assert (ROOT / f"specs/{name}.json") in SPECS


GRID = [[0, 9, 1], [9, 0, None]]
WIDE = pd.DataFrame({"s": ["a", "b", "c"], "kind": list("ppq"), "2000": [0, 2, 5], "2001": [None, 4, 3]})


@pytest.mark.parametrize(
    ("name", "data", "options"),
    [
        ("two_tone_table", WIDE, {"series": "s", "scale": "log", "aggregate": ["min", "max"]}),
        ("color_lines_table", WIDE, {"series": "s", "attributes": "kind", "brush": [0.5, 1]}),
        ("data_image_table", WIDE, {"label": "s", "groups": 2, "column_groups": 2}),
        ("contour_table", GRID, {"levels": [4]}),
        ("contour_table", GRID, {"levels": [4], "filled": True}),
        ("contour_cases", GRID, {"levels": [4]}),
    ],
)
def test_tables_follow_their_schemas(name, data, options):
    table, schema = getattr(tt, name)(data, **options), load(f"schemas/{name}.v1.json")
    assert len(table) and set(table.columns) - {"kind"} <= schema["items"]["properties"].keys()
    jsonschema.validate(json.loads(table.to_json(orient="records")), schema)


def test_a_spec_is_the_builders_call_and_is_left_unchanged():
    spec = {**STRIP, "mark": {"type": "twotone", "levels": 4}, "width": 200, "title": "T"}
    before = copy.deepcopy(spec)
    expected = tt.two_tone(DATA["values"], x="t", y="v", levels=4, width=200, title="T")
    assert (Picture(tt.from_spec(spec)).pixels == Picture(expected).pixels).all()
    assert spec == before


def test_layers_inherit_data_encoding_and_width():
    layers = [{"mark": "twotone", "encoding": {"y": {"field": "v"}}}, {"mark": "rule"}]
    spec = {"datasets": {"d": DATA["values"]}, "data": {"name": "d"}, "width": 200, "layer": layers}
    chart = tt.from_spec({**spec, "encoding": RULE["encoding"]})
    assert [item["x"] for item in Picture(chart | chart).items("rule", "mark")][:2] == [0, 100]


@pytest.mark.parametrize("name", MARKS)
@pytest.mark.slow
def test_every_mark_stands_in_a_concat_beside_itself(name, monkeypatch):
    monkeypatch.chdir(ROOT / "specs")
    view = {key: value for key, value in load(f"specs/{name}.json").items() if key != "$schema"}
    chart = tt.from_spec({"hconcat": [view, view, {"data": DATA, **RULE}], "background": "#fffffe"})
    assert isinstance(chart, alt.HConcatChart) and chart.to_dict(validate=False)["background"] == "#fffffe"
    alone, together = Picture(load(f"specs/{name}.vl.json")).texts(), Picture(chart).texts()
    assert all(together.count(text) >= 2 for text in alone)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({**STRIP, "mark": "twotones"}, r"\$\.mark: .*Did you mean 'twotone'.*'boxplot'"),
        ({"hconcat": [{**STRIP, "mark": {"type": "twotone", "warp": 3}}]}, r"\$\.hconcat\[0\]\.mark\.warp.*'wrap'"),
        ({**STRIP, "mark": {"type": "twotone", "scale": "ln"}}, r"\$\.mark\.scale: .*'linear', 'log'"),
        ({**STRIP, "encoding": {"color": {"field": "v"}}}, r"\$\.encoding\.color: .*'series'"),
        ({**STRIP, "encoding": {"x": "t"}}, r'\$\.encoding\.x: .*"field"'),
        ({**STRIP, "mark": "ribbon"}, r"\$\.encoding: .*needs 'value'"),
        ({**STRIP, "encoding": {"y": {"field": "w"}}}, r"At \$: Unknown column 'w'"),
        ({**STRIP, "transform": [{"calculate": "1", "as": "a"}]}, r"\$\.transform\[0\]: .*'filter' and 'fold'"),
        (
            {"data": DATA, "layer": [STRIP], "transform": [{"filter": "datum.t"}]},
            r"\$\.transform\[0\]\.filter: .*field predicate",
        ),
        ({**STRIP, "transform": [{"filter": {"not": {"param": "p"}}}]}, r"filter\.not: .*parameter"),
        ({**STRIP, "transform": [{"filter": {"field": "t", "gt": 0, "lt": 1}}]}, "exactly one of"),
        ({**STRIP, "transform": [{"filter": {"field": "t", "gt": 5}}]}, "leaves no rows"),
        ({**STRIP, "transform": [{"fold": ["w"]}]}, r"\$\.transform\[0\]: Unknown column 'w'"),
        ({**STRIP, "encoding": {**CHANNELS, "row": {"field": "t", "bin": True}}}, r"\$\.encoding\.row: .*'bin'"),
        ({"data": DATA, "facet": {"field": "w"}, "spec": STRIP}, r"\$\.facet: Unknown column 'w'"),
        ({"repeat": [], "spec": STRIP}, r"\$\.repeat: "),
        ({**STRIP, "spacing": 3}, r"\$\.spacing: .*facet channel"),
        ({"mark": "twotone"}, "no data"),
        ({**STRIP, "data": {"url": "https://example.invalid/a.csv"}}, r"\$\.data\.url: .*Nothing is fetched"),
        ({"layer": [STRIP, {**RULE, "data": {"url": "//example.invalid/a"}}]}, r"layer\[1\]\.data\.url: .*Nothing is"),
        ({**STRIP, "data": {"url": "absent.csv"}}, "no file 'absent.csv'"),
        ({**STRIP, "data": {**DATA, "format": {"date_order": "xyz"}}}, r"\$\.data\.format\.date_order"),
        ({"layer": [STRIP, {"mark": {"type": "rule", "colr": 1}}]}, r"\$\.layer\[1\]\.mark: .*'colr'"),
        ({**STRIP, "$schema": "spec.v2.json"}, "version 2"),
        (json.loads('{"layer": [' * 60 + "]}" * 60), "nested more than 48"),
        ([], "JSON object"),
    ],
)
def test_errors_give_the_path_and_the_choices(spec, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.from_spec(spec)


def test_the_command_reads_beside_the_spec_and_spares_its_inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    Path("in/rows.json").write_text(json.dumps(DATA["values"]))
    Path("in/a.json").write_text(json.dumps({**STRIP, "data": {"url": "rows.json"}}))
    Path("in/twice.json").write_text('{"mark": "twotone", "mark": "rule"}')
    Path("in/deep.json").write_text("[" * 100_000)
    results = [
        CliRunner().invoke(main, ["render", *words.split()], catch_exceptions=False)
        for words in (
            "in/a.json",
            "in/a.json -o in/rows.json",
            "in/a.json -o in/a.json",
            "in/twice.json",
            "in/deep.json",
        )
    ]
    assert [result.exit_code for result in results] == [0, 2, 2, 2, 2]
    assert "Two-tone strips" in Path("a.html").read_text(encoding="utf-8")
    assert json.loads(Path("in/rows.json").read_text()) == DATA["values"]
