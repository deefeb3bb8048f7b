"""What the user wrote for a column: its label, Altair's shorthand, a channel or a Vega-Lite field definition."""

import enum
import re
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import narwhals as nw
import pandas as pd

from twotone_vl.data.tables.engine_names import from_engine
from twotone_vl.data.tables.frames import to_pandas
from twotone_vl.data.times.time_units import TimeUnit, is_time_unit, read_date_time
from twotone_vl.errors import TwoToneError, listing, unknown
from twotone_vl.options import is_channel, is_list


class Unset(enum.Enum):
    """A property that was not given, where None means 'hide it'."""

    UNSET = "unset"

    def __bool__(self) -> Literal[False]:
        return False


UNSET = Unset.UNSET

# What a role can take, beyond a column and a type.
LABEL = frozenset({"title"})
POSITION = LABEL | {"timeUnit", "axis", "sort", "scale.domain", "scale.reverse"}
ROWS = POSITION | {"header"}
VALUE = LABEL | {"aggregate", "format", "legend", "axis.title", "axis.format"}
VALUE |= {f"scale.{name}" for name in ("domain", "domainMid", "type", "base", "scheme", "range", "reverse")}

COUNTS = ("count", "valid", "missing")
_AGGREGATES = {"average": "mean"} | {name: name for name in ("mean", "median", "min", "max", "sum", *COUNTS)}
_AGGREGATES |= {"extreme": "extreme", "circular": "circular"}
_LACKING = "argmax argmin ci0 ci1 distinct exponential exponentialb product q1 q3 stderr stdev stdevp values variance"
_TYPES = {"Q": "quantitative", "T": "temporal", "O": "ordinal", "N": "nominal"}
_INSTEAD = {
    "aggregate": "Put the aggregate on the values, as in 'mean(v)', or compute the column first.",
    "timeUnit": "Put the time unit on x=, or compute the column first.",
    "bin": "Use levels= for intervals of the values, or resample= for periods of x.",
    "stack": "Values are never stacked. Use accumulate= for running totals.",
    "impute": "Use step= to let a sample cover a gap, or fill the gaps first.",
    "sort": "Use sort= for the order of the rows.",
    "condition": "Add a condition to the finished chart, with .encode(opacity=...).",
    "axis": "Use value_title= and value_format= for the values, or the chart's configure_axis().",
    "legend": "Use legend=False, value_title= and value_format=, or the chart's configure_legend().",
    "header": "Use the channel's title, or labelFontSize, labelColor and the like.",
    "format": "Use value_format= for the values, or .axis(format=...).",
    "spacing": "Use gap=.",
    "scale.type": "Use scale= for the values. For a position, transform the column first.",
    "scale.scheme": "Use palette=.",
    "scale.range": "Use palette= for colors, and width= for the size.",
    "scale.domainMid": "Use origin=.",
    "scale": "Use levels=, breaks= and palette= for the values, or .scale(domain=[a, b]) for a position.",
}


@dataclass(frozen=True)
class Field:
    """A column and what was said of it. `title`, `axis` and `legend` are None to hide, and UNSET if not given.

    `column` is None only for 'count()'. `scale` holds the scale's properties other than `domain` and `reverse`.
    """

    column: Hashable
    type: str | None = None
    aggregate: str | None = None
    time_unit: TimeUnit | None = None
    title: str | list[str] | Unset | None = UNSET
    axis: dict[str, Any] | Unset | None = UNSET
    legend: dict[str, Any] | Unset | None = UNSET
    format: str | None = None
    sort: Any = UNSET
    domain: list[Any] | dict[str, Any] | None = None
    reverse: bool = False
    scale: dict[str, Any] = field(default_factory=dict)

    @property
    def discrete(self) -> bool:
        return self.type in ("ordinal", "nominal")

    def titled(self, default: str) -> str:
        """The user's title in one line, or else the default."""
        return " ".join(self.title) if isinstance(self.title, list) else self.title or default

    @property
    def default_title(self) -> str:
        """What Vega-Lite would call the field: 'Max of temp', 'date (month)'."""
        if self.aggregate == "count":
            return "Count of Records"
        if self.aggregate:
            return f"{self.aggregate.title()} of {self.column}"
        return f"{self.column} ({'-'.join(self.time_unit.parts)})" if self.time_unit else str(self.column)


def column_names(data: Any) -> list[Hashable]:
    """The labels of a table's columns and index levels. A lazy table is not run."""
    if not isinstance(data, pd.DataFrame):
        frame = nw.from_native(data, pass_through=True)
        if isinstance(frame, nw.DataFrame | nw.LazyFrame):
            return list(map(from_engine, frame.collect_schema()))
        data = to_pandas(data)
    return [*data.columns, *(name for name in data.index.names if name is not None)]


def read_field(given: Any, data: Any, role: str, allows: Collection[str] = LABEL) -> Field:
    """Read the value of the option `role`, and refuse any property that is not in `allows`.

    A plain label is passed on unchecked. A column that really has a shorthand's name wins.
    """
    if not is_channel(given) and not (isinstance(given, str) and re.search(r"[:(\\]", given)):
        return Field(given)
    names = {str(name): name for name in column_names(data)}
    said = _plain(given) if is_channel(given) else {"shorthand": given}
    if isinstance(shorthand := said.pop("shorthand", None), str):
        for key, value in parse_shorthand(shorthand, names).items():
            if said.setdefault(key, value) != value and key != "type":
                raise TwoToneError(f"{role}= gives its {key} twice, as {value!r} and {said[key]!r}. Keep one.")
    elif shorthand is not None:
        said["field"] = shorthand
    column, kind = _column(said, names, role), said.pop("type", None)
    if kind not in (None, *_TYPES.values()):
        raise unknown(f"type of {role}=", kind, _TYPES.values())
    said = {
        key: value for key, value in said.items() if key not in ("bin", "stack", "impute") or value not in (None, False)
    }
    _refuse_others(said, role, allows)
    scale, axis, legend = (
        dict(said.get("scale") or {}),
        said.get("axis", said.get("header", UNSET)),
        said.get("legend", UNSET),
    )
    guides = {**(legend or {}), **(axis or {})}
    return Field(
        column,
        kind,
        _aggregate(said.get("aggregate"), role),
        TimeUnit.read(said["timeUnit"]) if said.get("timeUnit") else None,
        guides.get("title", said.get("title", UNSET)),
        axis,
        legend,
        guides.get("format", said.get("format")),
        said.get("sort", UNSET),
        _domain(scale.pop("domain", None), role),
        bool(scale.pop("reverse", False)),
        scale,
    )


def with_title(given: Any, title: str) -> dict[str, Any]:
    """A label, a shorthand or a channel as a field definition with this title."""
    return (_plain(given) if is_channel(given) else {"shorthand": given}) | {"title": title}


def parse_shorthand(text: str, names: Collection[str]) -> dict[str, str]:
    """Altair's shorthand as a field definition, given the names of the table's columns."""
    found = {}
    typed = re.fullmatch(r"(.*[^\\]):(\w+)", text, re.DOTALL)
    if text not in names and typed and (kind := _TYPES.get(typed[2], typed[2])) in _TYPES.values():
        text, found["type"] = typed[1], kind
    call = re.fullmatch(r"(\w+)\((.*)\)", text, re.DOTALL)
    if text not in names and call:
        if is_time_unit(call[1]):
            text, found["timeUnit"] = call[2], call[1]
        elif call[1] in (*_AGGREGATES, *_LACKING.split()) or call[2] in names:
            text, found["aggregate"] = call[2], call[1]
    return found | {"field": text} if text else found


def unescaped(name: str, names: Collection[str]) -> str:
    """A field's name without the backslashes that Vega-Lite needs, unless a column is named with them."""
    return name if name in names else re.sub(r"\\(.)", r"\1", name)


def _plain(value: Any) -> Any:
    """Altair's objects as the dicts and lists of Vega-Lite."""
    if hasattr(value, "param_type"):
        return {"param": value.name}
    if hasattr(value, "_kwds"):
        value = value._args[0] if value._args else value._kwds
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items() if type(item).__name__ != "UndefinedType"}
    return [_plain(item) for item in value] if is_list(value) else value


def _column(said: dict[str, Any], names: Mapping[str, Hashable], role: str) -> Hashable:
    name = said.pop("field", None)
    if said.get("aggregate") == "count" and name in (None, "*"):
        return None
    if name is None or isinstance(name, dict | list):
        raise TwoToneError(f"{role}= must name one column, as in 'v' or 'max(v)'. The columns are {listing(names)}.")
    if (text := unescaped(str(name), names)) not in names:
        raise unknown("column", text, names)
    return names[text]


def _refuse_others(said: Mapping[str, Any], role: str, allows: Collection[str]) -> None:
    for key, value in said.items():
        inner = isinstance(value, dict) and key in ("scale", "axis", "legend", "header")
        for name in [f"{key}.{part}" for part in value] if inner else [key]:
            if key not in allows and name not in allows:
                fix = _INSTEAD.get(name) or _INSTEAD.get(key, "Leave it out.")
                raise TwoToneError(f"{role}= cannot take the property {name!r}. {fix}")


def _aggregate(name: Any, role: str) -> str | None:
    if name is not None and str(name) not in _AGGREGATES:
        raise TwoToneError(
            f"{role}= cannot take {name!r}, which is neither a time unit nor one of the aggregates "
            f"{listing(_AGGREGATES)}. Compute it in the table first."
        )
    return _AGGREGATES.get(name)


def _domain(domain: Any, role: str) -> Any:
    if domain is None or (isinstance(domain, dict) and "param" in domain):
        return domain
    if not isinstance(domain, list) or not domain:
        raise TwoToneError(f"The domain of {role}= must be a list of values, not {domain!r}.")
    return [read_date_time(end) if isinstance(end, dict) and "expr" not in end else end for end in domain]
