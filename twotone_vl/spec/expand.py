"""Replacing our marks in a spec by the plain Vega-Lite that their builders make."""

import itertools
import json
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

import altair as alt
import pandas as pd

from twotone_vl.errors import TwoToneError
from twotone_vl.limits import MAX_SPEC_MARKS
from twotone_vl.spec.checks import SpecError, at, check_mark_type, check_vega_lite, check_view, step
from twotone_vl.spec.facets import BLANK, Split, as_operator, repeat_lists, substituted
from twotone_vl.spec.marks import MARKS, Call, mark_type
from twotone_vl.spec.schema import COMPOSITES, FACET_CHANNELS
from twotone_vl.spec.shared import shared_colors, shared_x
from twotone_vl.spec.sources import Sources, inline_table
from twotone_vl.spec.transforms import rows_of, transformed

View = dict[str, Any]

_LIFTED_TO_A_LAYER = ("width", "height", "view", "description", "projection")


@dataclass(frozen=True)
class Inherited:
    """What a view gets from those around it. Our marks' own layers must not, so it is handed down to the leaves.

    `table` is the data once a transform or a facet has changed it. A facet first collects its `calls` with nothing
    drawn, and then hands down the options by which like calls share `colors` and `x`.
    """

    data: Any = None
    data_path: str = "$.data"
    table: pd.DataFrame | None = None
    encoding: View = field(default_factory=dict)
    sizes: View = field(default_factory=dict)
    calls: dict[str, list[Call]] | None = None
    colors: dict[str, View | None] = field(default_factory=dict)
    x: dict[str, View] = field(default_factory=dict)
    legend: bool = True
    in_panel: bool = False

    def with_data_of(self, view: View, path: str) -> "Inherited":
        return replace(self, data=view["data"], data_path=step(path, "data"), table=None) if "data" in view else self

    def sharing(self, calls: dict[str, list[Call]], resolve: View) -> "Inherited":
        """With scales that are shared unless `resolve` says otherwise. Those of a facet further out stand."""
        colors: dict[str, View | None] = {}
        if resolve.get("color") != "independent":
            colors = {key: self.colors.get(key) or shared_colors(like) for key, like in calls.items()}
        apart = resolve.get("x") == "independent"
        x = {} if apart else {key: self.x.get(key) or shared_x(like) for key, like in calls.items()}
        return replace(self, colors=colors, x=x)

    def encoding_of(self, view: View, channels: Any = None) -> Any:
        """The view's encoding over the inherited one, of which only `channels` apply, if they are given."""
        own = view.get("encoding", {})
        if not isinstance(own, dict):
            return own
        shared = {name: value for name, value in self.encoding.items() if channels is None or name in channels}
        both = {name for name in own if isinstance(own[name], dict) and isinstance(shared.get(name), dict)}
        return shared | own | {name: shared[name] | own[name] for name in both if "value" not in own[name]}


class Expansion:
    """One spec's expansion. `params` collects what builders define at their top level."""

    def __init__(self, sources: Sources, config: View | None) -> None:
        self.sources, self.config = sources, config
        self.params: list[View] = []
        self.built = 0
        self.names: Counter[str] = Counter()

    def view(self, view: Any, path: str, inherited: Inherited) -> View:
        if not isinstance(view, dict):
            raise SpecError(f"At {path}: A view is a JSON object with a mark, a layer or a concat.")
        inherited = inherited.with_data_of(view, path)
        if not _has_ours(view, path):
            return self._plain(view, path, inherited)
        if "transform" in view:
            table = transformed(self._table(inherited, path), view["transform"], step(path, "transform"))
            inherited = replace(inherited, table=table)
        view = _without(view, "data", "transform")
        if isinstance(view.get("encoding"), dict) and view["encoding"].keys() & FACET_CHANNELS:
            return self._facet(as_operator(view), path, inherited, step(path, "encoding"), path)
        if "mark" in view:
            return self._ours(view, path, inherited)
        if "facet" in view and "spec" in view:
            return self._facet(view, path, inherited, step(path, "facet"), step(path, "spec"))
        if "repeat" in view and "spec" in view:
            return self._repeat(view, path, inherited)
        if "spec" in view:
            raise SpecError(f"At {step(path, 'spec')}: It needs a facet or a repeat beside it.")
        kind = next(key for key in COMPOSITES if key in view)
        children = [(child, step(path, kind, i)) for i, child in enumerate(view[kind])]
        return self._composite(view, kind, children, path, inherited)

    def _table(self, inherited: Inherited, path: str) -> pd.DataFrame:
        if inherited.data is None:
            raise SpecError(f'At {path}: The view has no data. Add "data": {{"url": "a file beside the spec"}}.')
        return self.sources.table(inherited.data, inherited.data_path) if inherited.table is None else inherited.table

    def _plain(self, view: View, path: str, inherited: Inherited) -> View:
        if inherited.calls is not None:
            return dict(BLANK)
        plain = self.sources.inlined(_without(view, "data"), path)
        if inherited.encoding:
            plain["encoding"] = inherited.encoding_of(plain, alt.FacetedEncoding.resolve_references()["properties"])
        if inherited.table is None:
            data = self.sources.inline_data(inherited.data, inherited.data_path)
        else:
            data = inline_table(inherited.table, inherited.data, path)
        check_vega_lite({**plain, "data": data}, path)
        return {"data": data, **plain} if data is not None or path == "$" else plain

    def _composite(
        self, view: View, kind: str, children: list[tuple[Any, str]], path: str, inherited: Inherited
    ) -> View:
        rest = _without(view, "encoding") if kind == "layer" else dict(view)
        check_vega_lite({**rest, kind: []}, path)
        if kind == "layer":
            if not isinstance(encoding := inherited.encoding_of(view), dict):
                raise SpecError(f"At {step(path, 'encoding')}: It must be an object of channels.")
            sizes = {key: view[key] for key in ("width", "height") if isinstance(view.get(key), int | str)}
            inherited = replace(inherited, encoding=encoding, sizes=inherited.sizes | sizes)
        rest[kind] = [self.view(child, where, inherited) for child, where in children]
        for (child, _), expanded in zip(children, rest[kind], strict=True) if kind == "layer" else []:
            if "layer" not in expanded and "mark" not in expanded:
                raise SpecError(f"At {step(path, kind)}: A chart of several views cannot be layered. Use a concat.")
            if _has_ours(child, path):
                rest |= {key: expanded.pop(key) for key in _LIFTED_TO_A_LAYER if key in expanded}
                rest |= {"description": view["description"]} if "description" in view else {}
        return rest

    def _repeat(self, view: View, path: str, inherited: Inherited) -> View:
        lists, inner = repeat_lists(view["repeat"], step(path, "repeat")), step(path, "spec")
        layers, rest = lists.get("layer"), _without(view, "repeat", "spec")
        lists = _without(lists, "layer")

        def panel(names: dict[str, Any], outer: View, within: Inherited) -> View:
            if layers is None:
                return self.view(substituted(view["spec"], names, inner), inner, within)
            children = [(substituted(view["spec"], names | {"layer": name}, inner), inner) for name in layers]
            return self._composite(outer, "layer", children, path, within)

        if not lists:
            return panel({}, rest, inherited)
        check_vega_lite({**rest, "concat": []}, path)
        keys = sorted(lists, reverse=True)  # rows before columns
        choices = itertools.product(*(lists[key] for key in keys))
        panels = [
            panel(dict(zip(keys, names, strict=True)), {}, replace(inherited, in_panel=True)) for names in choices
        ]
        columns = {} if "repeat" in lists else {"columns": len(lists.get("column", [None]))}
        return {**rest, **columns, "concat": panels}

    def _facet(self, view: View, path: str, inherited: Inherited, facet_path: str, inner: str) -> View:
        """A grid of panels, each drawn from its own rows."""
        rest, facet, table = _without(view, "facet", "spec"), view["facet"], self._table(inherited, path)
        check_vega_lite({**rest, "concat": []}, path)
        wrapped = not (isinstance(facet, dict) and facet and facet.keys() <= {"row", "column"})
        rows = Split.of(table, None if wrapped else facet.get("row"), step(facet_path, "row"))
        across = Split.of(
            table, *((facet or {}, facet_path) if wrapped else (facet.get("column"), step(facet_path, "column")))
        )
        cells = list(itertools.product(range(len(rows.headers)), range(len(across.headers))))
        if len(cells) > MAX_SPEC_MARKS:
            raise SpecError(
                f"At {facet_path}: The facet has {len(cells):,} panels; the limit is {MAX_SPEC_MARKS}. "
                "Filter the data, or make this column a series."
            )
        tables = {(r, c): rows_of(table, (rows.codes == r) & (across.codes == c)) for r, c in cells}
        tables = {cell: part for cell, part in tables.items() if len(part)}
        inherited = replace(inherited, in_panel=True)
        calls: dict[str, list[Call]] = {} if inherited.calls is None else inherited.calls
        for part in tables.values():
            self.view(view["spec"], inner, replace(inherited, table=part, calls=calls))
        if inherited.calls is not None:
            return {"concat": []}
        resolve = rest.pop("resolve", {})
        with at(inner):
            inherited = inherited.sharing(calls, resolve.get("scale", {}))
        every_legend = resolve.get("legend", {}).get("color") == "independent"
        width = min(rest.get("columns") or len(cells), len(cells)) if wrapped else len(across.headers)
        panels = []
        for i, (r, c) in enumerate(cells):
            panels += [rows.beside(r)] if c == 0 and rows.headers[r] else []
            legend = inherited.legend and (every_legend or i < width)
            within = replace(inherited, table=tables.get((r, c)), legend=legend)
            panel = self.view(view["spec"], inner, within) if (r, c) in tables else dict(BLANK)
            panels.append(_headed(panel, across.headers[c], across.style) if r == 0 else panel)
        return {**rest, "concat": panels, "columns": width + bool(rows.headers[0])}

    def _ours(self, view: View, path: str, inherited: Inherited) -> View:
        mark = MARKS[mark_type(view)]
        view = {**view, "encoding": inherited.encoding_of(view, mark.channels)}
        check_view(view, path)
        sizes = inherited.sizes
        if mark.builder_name == "two_tone" and isinstance(sizes.get("height"), int):  # strips keep their own in a layer
            sizes = _without(sizes, "height")
        options = {key: value for key, value in (sizes | view).items() if key in ("width", "height")}
        options = {key: value for key, value in options.items() if key in mark.properties}
        options |= {"title": view["title"]} if isinstance(view.get("title"), str) else {}
        options |= {k: v for k, v in view["mark"].items() if k != "type"} if isinstance(view["mark"], dict) else {}
        options = mark.arguments(view["encoding"]) | options
        if inherited.in_panel and "container" in (options.get("width"), options.get("height")):
            raise SpecError(f"At {path}: A panel of a facet or a repeat cannot fill the container. Give it pixels.")
        key = json.dumps([path, options], default=str)
        for name in options.keys() & {*mark.files, *(t for t in mark.tables if isinstance(options.get(t), str))}:
            with at(step(path, "mark", name)):
                options[name] = self.sources.files_in(options[name])
        call = Call(mark, self._table(inherited, path), options)
        if inherited.calls is not None:
            inherited.calls.setdefault(key, []).append(call)
            return dict(BLANK)
        with at(path):
            built = self._built(call, key, inherited)
        return built | {key: view[key] for key in ("title", "description") if key in view and key not in options}

    def _built(self, call: Call, key: str, inherited: Inherited) -> View:
        """A builder's chart as a view that can stand anywhere."""
        self.built += 1
        if self.built > MAX_SPEC_MARKS:
            raise TwoToneError(f"A spec may have {MAX_SPEC_MARKS} of these marks. Split it.")
        options = call.options | (inherited.colors.get(key) or {}) | inherited.x.get(key, {})
        if inherited.colors.get(key) is not None and not inherited.legend:
            options["legend"] = False
        if inherited.in_panel and (name := options.get("name")):
            self.names[name] += 1
            options["name"] = f"{name}_{self.names[name]}"
        first = call.mark.leading
        leading = [options.pop(first.name)] if first and first.name in options else []
        chart = call.mark.builder(*leading, call.table, **options)
        datasets: View = {}
        view = chart.to_dict(validate=False, context={"top_level": False, "datasets": datasets, "config": self.config})
        self.params += [param for param in view.pop("params", []) if param not in self.params]
        return Sources(self.sources.folder, datasets).inlined(view, "$")


def _without(view: View, *keys: str) -> View:
    return {key: value for key, value in view.items() if key not in keys}


def _headed(panel: View, header: str | None, style: View) -> View:
    """A panel with a header before any title that it has."""
    if header is None:
        return panel
    title = panel.get("title", {})
    title = title if isinstance(title, dict) else {"text": title}
    lines = title.get("text") or []
    text = [header, *([lines] if isinstance(lines, str) else lines)] if lines else header
    return panel | {"title": {"anchor": "start", "frame": "group", **title, "text": text, **style}}


def _has_ours(view: Any, path: str) -> bool:
    """Whether a view has one of our marks in it. Any mark that nobody knows is refused on the way."""
    if not isinstance(view, dict):
        return False
    check_mark_type(view, path)
    inner = [(view.get("spec"), step(path, "spec"))]
    for kind in COMPOSITES:
        if isinstance(view.get(kind), list):
            inner += [(child, step(path, kind, i)) for i, child in enumerate(view[kind])]
    return sum(_has_ours(*pair) for pair in inner) > 0 or mark_type(view) in MARKS
