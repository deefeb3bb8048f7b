"""Replacing our marks in a spec by the plain Vega-Lite that their builders make."""

from dataclasses import dataclass, field, replace
from typing import Any

import altair as alt

from twotone_vl.errors import TwoToneError
from twotone_vl.limits import MAX_SPEC_MARKS
from twotone_vl.spec.checks import NO_TRANSFORMS, SpecError, at, check_mark_type, check_vega_lite, check_view, step
from twotone_vl.spec.marks import MARKS, mark_type
from twotone_vl.spec.schema import COMPOSITES
from twotone_vl.spec.sources import Sources

View = dict[str, Any]

_LIFTED_TO_A_LAYER = ("width", "height", "view", "description", "projection")


@dataclass(frozen=True)
class Inherited:
    """What a view gets from those around it. Our marks' own layers must not, so it is handed down to the leaves."""

    data: Any = None
    data_path: str = "$.data"
    encoding: View = field(default_factory=dict)
    sizes: View = field(default_factory=dict)

    def with_data_of(self, view: View, path: str) -> "Inherited":
        return replace(self, data=view["data"], data_path=step(path, "data")) if "data" in view else self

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

    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.params: list[View] = []
        self.built = 0

    def view(self, view: Any, path: str, inherited: Inherited) -> View:
        if not isinstance(view, dict):
            raise SpecError(f"At {path}: A view is a JSON object with a mark, a layer or a concat.")
        inherited = inherited.with_data_of(view, path)
        if not _has_ours(view, path):
            return self._plain(view, path, inherited)
        if "mark" in view:
            return self._ours(view, path, inherited)
        if "spec" in view:
            raise SpecError(f"At {step(path, 'spec')}: These marks cannot be faceted or repeated. Use a concat.")
        return self._composite(view, path, inherited)

    def _plain(self, view: View, path: str, inherited: Inherited) -> View:
        plain = self.sources.inlined({key: value for key, value in view.items() if key != "data"}, path)
        if inherited.encoding:
            plain["encoding"] = inherited.encoding_of(plain, alt.FacetedEncoding.resolve_references()["properties"])
        data = self.sources.inline_data(inherited.data, inherited.data_path)
        check_vega_lite({**plain, "data": data}, path)
        return {"data": data, **plain} if data is not None or path == "$" else plain

    def _composite(self, view: View, path: str, inherited: Inherited) -> View:
        if "transform" in view:
            raise SpecError(f"At {step(path, 'transform')}: {NO_TRANSFORMS}")
        kind = next(key for key in COMPOSITES if key in view)
        rest = {key: value for key, value in view.items() if key != "data" and (kind, key) != ("layer", "encoding")}
        check_vega_lite({**rest, kind: []}, path)
        if kind == "layer":
            if not isinstance(encoding := inherited.encoding_of(view), dict):
                raise SpecError(f"At {step(path, 'encoding')}: It must be an object of channels.")
            sizes = {key: view[key] for key in ("width", "height") if isinstance(view.get(key), int)}
            inherited = replace(inherited, encoding=encoding, sizes=inherited.sizes | sizes)
        rest[kind] = [self.view(child, step(path, kind, i), inherited) for i, child in enumerate(view[kind])]
        for child, expanded in zip(view[kind], rest[kind], strict=True) if kind == "layer" else []:
            if "layer" not in expanded and "mark" not in expanded:
                raise SpecError(f"At {step(path, kind)}: A chart of several views cannot be layered. Use a concat.")
            if _has_ours(child, path):
                rest |= {key: expanded.pop(key) for key in _LIFTED_TO_A_LAYER if key in expanded}
                rest |= {"description": view["description"]} if "description" in view else {}
        return rest

    def _ours(self, view: View, path: str, inherited: Inherited) -> View:
        mark = MARKS[mark_type(view)]
        view = {**view, "encoding": inherited.encoding_of(view, mark.channels)}
        check_view(view, path)
        if inherited.data is None:
            raise SpecError(f'At {path}: The mark has no data. Add "data": {{"url": "a file beside the spec"}}.')
        self.built += 1
        if self.built > MAX_SPEC_MARKS:
            raise TwoToneError(f"A spec may have {MAX_SPEC_MARKS} of these marks. Split it.")
        options = {key: value for key, value in (inherited.sizes | view).items() if key in ("width", "height")}
        options = {key: value for key, value in options.items() if key in mark.properties}
        options |= {"title": view["title"]} if isinstance(view.get("title"), str) else {}
        options |= {k: v for k, v in view["mark"].items() if k != "type"} if isinstance(view["mark"], dict) else {}
        for name in options.keys() & mark.files:
            with at(step(path, "mark", name)):
                options[name] = self.sources.files_in(options[name])
        options = _columns(view["encoding"], mark.value) | options
        table = self.sources.table(inherited.data, inherited.data_path)
        leading = [options.pop(mark.leading.name)] if mark.leading and mark.leading.name in options else []
        with at(path):
            built = self._unwrap(mark.builder(*leading, table, **options))
        own = {key: view[key] for key in ("title", "description") if key in view and key not in options}
        return built | own

    def _unwrap(self, chart: alt.TopLevelMixin) -> View:
        """A builder's chart as a view that can stand anywhere."""
        datasets: View = {}
        view = chart.to_dict(validate=False, context={"top_level": False, "datasets": datasets})
        self.params += [param for param in view.pop("params", []) if param not in self.params]
        return Sources(self.sources.folder, datasets).inlined(view, "$")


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


def _columns(encoding: View, value_channel: str | None) -> View:
    """The builder's arguments for these channels."""
    options: View = {}
    for name, channel in encoding.items():
        several = isinstance(channel, list)
        options[name] = [each["field"] for each in channel] if several else channel["field"]
        if name == value_channel and several:
            titles = {each["field"]: each["title"] for each in channel if "title" in each}
            options |= {"value_title": titles} if titles else {}
        elif "title" in channel:
            options["value_title"] = channel["title"]
    return options
