"""`scale="auto"` for a table of series: directions are found before it is reduced, and the rest is chosen after."""

import warnings
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from twotone_vl.errors import TwoToneWarning, listing, warn
from twotone_vl.options import Default, as_list, is_list, pick
from twotone_vl.transforms.rows.series import statistic
from twotone_vl.transforms.scales.auto import (
    AUTO,
    Choice,
    Variable,
    are_degrees,
    choose_scales,
    is_flat,
    names_a_direction,
    report,
    warn_of_flat,
)
from twotone_vl.transforms.scales.auto_noise import families, flat_span
from twotone_vl.transforms.scales.scale import ScaleOptions
from twotone_vl.transforms.series.channels import SeriesFields
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.prepare import Prepared, Resolution, prepare

SPLITS = ("series", "variable")
LINEAR: Any = Default("linear")  # of the builders, which warn where it is flat


@dataclass(frozen=True)
class AutoScale:
    """The option `scale`, with each direction's 'auto' made 'circular'. `splits` are the chart's kinds of scale_by."""

    scale: Any
    splits: Collection[str]
    options: DataOptions

    @classmethod
    def of(cls, tables: Sequence[SeriesFields], splits: Collection[str] = SPLITS) -> "AutoScale":
        """For the tables of one chart, or of the panels of a facet."""
        given, ys = tables[0].options, as_list(tables[0].roles.y)
        scale: Any = given.scale
        named = [y for y in ys if pick(scale, str(y)) == AUTO and _may_be_direction(str(y), given)]
        found = [str(y) for y in named if are_degrees(*_range(tables, y))]
        if found and len(found) == len(ys) and scale == AUTO:
            scale = "circular"
        elif found and "variable" in splits and given.scale_by != "all":
            scale = {str(y): "circular" if str(y) in found else pick(scale, str(y), "linear") for y in ys}
        return cls(scale, splits, given)

    @property
    def asked(self) -> bool:
        given: Any = self.options.scale
        return AUTO in (given.values() if isinstance(given, Mapping) else [given])

    @property
    def start(self) -> Any:
        """The option `scale` until the choice is made. A `base` leaves none."""

        def plain(name: str, kind: str) -> str:
            return kind if kind != AUTO else "linear" if pick(self.options.base, name) is None else "log"

        if isinstance(self.scale, Mapping):
            return {name: plain(str(name), kind) for name, kind in self.scale.items()}
        if self.scale == AUTO and isinstance(self.options.base, Mapping):
            return dict.fromkeys(self.options.base, "log")
        return plain("", self.scale)

    def applied(self, prepared: Prepared, options: ScaleOptions) -> ScaleOptions:
        """The options for one chart, with the choice made. `options` have the scale to `start` with."""
        self._warn_if_flat(prepared, options)
        self._warn_of_plain_means(prepared)
        if not self.asked:
            return options
        variables = self._variables([prepared], options)
        free = {name: each for name, each in variables.items() if each.free and each.names}
        chosen = self._chosen(variables)
        split = chosen.get("scale_by", options.scale_by) == "series"
        remarks = [remark for name, each in free.items() for remark in _remarks(name, each, split)]
        undo = "To fit each scale to its own values, pass " + (
            "scale_by='series'" if "scale_by" in chosen else "scale='linear'"
        )
        said = {name: value for name, value in chosen.items() if not (remarks and name == "scale_by")}
        report(said, f"{'; '.join(remarks[:4])}. {undo}." if remarks else "")
        return replace(options, **chosen, automatic=tuple(free) if remarks else ())

    def choose(self, panels: Sequence[Prepared], options: ScaleOptions) -> Choice:
        """The options to give all panels of a facet in place of their own."""
        if not self.asked:
            return {}
        report(chosen := self._chosen(self._variables(panels, options)))
        return chosen

    def _chosen(self, variables: Mapping[str, Variable]) -> Choice:
        chosen = {"scale": self.start} | choose_scales(variables, by_series="series" in self.splits)
        for name, value in chosen.items():  # what was given for other variables stays
            if isinstance(value, Mapping):
                kept = {column: getattr(each.options, name) for column, each in variables.items()} | dict(value)
                default = getattr(ScaleOptions, name)
                chosen[name] = {column: v for column, v in kept.items() if is_list(v) or v != default} or value
        return chosen

    def _warn_if_flat(self, prepared: Prepared, options: ScaleOptions) -> None:
        """Name the option if the default scale shows little, another would show more, and nothing of it was given."""
        given = options.dicts or options.scale_by or options.origin is not None or options.breaks != "round"
        if self.options.scale is LINEAR and not (given or is_list(options.levels)):
            variables = replace(self, scale=AUTO)._variables([prepared], options)
            flat = [name for name, each in variables.items() if is_flat(each)]
            if flat and (chosen := choose_scales(variables, by_series="series" in self.splits)):
                warn_of_flat(flat, chosen, "linear")

    def _warn_of_plain_means(self, prepared: Prepared) -> None:
        """Warn where directions are averaged as plain numbers, unless that was asked for."""
        if self.options.aggregate is not None or not (prepared.bins or self.options.resample or self.options.smooth):
            return
        names = []
        for samples, each in zip(prepared.variables, prepared.aggregations, strict=True):
            if each.how != "mean" or (self.asked and names_a_direction(each.column)):  # 'auto' has judged its values
                continue
            for name, part in zip(samples.names, samples.slices(), strict=True):
                named, own = next(filter(names_a_direction, (each.column, name)), None), samples.value[part]
                if named and np.isfinite(own).any() and are_degrees(np.nanmin(own), np.nanmax(own)):
                    names.append(named)
        if names:
            warn(
                f"{listing(dict.fromkeys(names), 3)} may hold directions, but 350 and 10 are averaged to 180. Draw "
                "directions apart from other values, with scale='circular'; or confirm this with aggregate='mean'."
            )

    def _variables(self, panels: Sequence[Prepared], options: ScaleOptions) -> dict[str, Variable]:
        series: dict[str, list[Any]] = {}
        for prepared in panels:
            for samples, each in zip(prepared.variables, prepared.aggregations, strict=True):
                column, values = (prepared.aggregations[0] if options.scale_by == "all" else each).column, samples.value
                if isinstance(origin := options.of(column).origin, str):
                    values = values - np.nan_to_num(statistic(samples, origin))[samples.series]
                series.setdefault(column, []).extend(values[part] for part in samples.slices())
        names = panels[0].variables[0].names if len(panels) == 1 else []
        return {
            name: Variable(own, options.of(name), pick(self.scale, name) == AUTO, names) for name, own in series.items()
        }


def _remarks(column: str, variable: Variable, split: bool) -> Iterator[str]:
    """What `values_to_fit` will do to a variable's scales, in words."""
    found = families(variable.names, variable.series) if split else [list(range(len(variable.series)))]
    for family in found:
        names = listing([variable.names[i] for i in family] if split else [column], 2)
        if flat_span(np.concatenate([variable.series[i] for i in family]), noise=len(found) > 1):
            yield f"{names} barely changes, and is drawn flat"
        elif split and len(family) > 1:
            yield f"{names} share a scale"


def _may_be_direction(name: str, given: DataOptions) -> bool:
    """Whether it is named like one, and no option treats it as a plain number."""
    plain = any(
        pick(getattr(given, option), name) is not None
        for option in ("base", "origin", "baseline", "derive", "accumulate")
    )
    plain |= is_list(pick(given.levels, name)) or pick(given.breaks, name) not in (None, "round")
    plain |= given.style == "horizon" or "sum" in as_list(pick(given.aggregate, name))
    return names_a_direction(name) and not plain


def _range(tables: Sequence[SeriesFields], y: Any) -> tuple[float, float]:
    """The least and the greatest of a column, which a lazy table's engine finds."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TwoToneWarning)  # they come again when the table is read to be drawn
        ends = [prepare(t.data, replace(t.roles, y=y), ["min", "max"], Resolution(lambda *_: 8)) for t in tables]
    values = np.concatenate([samples.value for prepared in ends for samples in prepared.variables])
    return float(np.nanmin(values)), float(np.nanmax(values))
