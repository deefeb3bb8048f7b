"""What a chart of series says about itself: titles, notes, tooltips and the description for screen readers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from twotone_vl.charts.guides.labels import Labels, fit_labels, shared_words
from twotone_vl.charts.guides.ticks import row_labels
from twotone_vl.charts.vega.text import Caption, literal, number_captions, number_labels, value_text
from twotone_vl.data.tables.fields import Field
from twotone_vl.data.tables.frames import Ints
from twotone_vl.errors import warn_unused
from twotone_vl.options import pick
from twotone_vl.transforms.rows.groups import RowGroups
from twotone_vl.transforms.series.aggregate import WORDS
from twotone_vl.transforms.series.baseline import baseline_words
from twotone_vl.transforms.series.hold import HOLD
from twotone_vl.transforms.series.periods import period_words
from twotone_vl.transforms.series.running import derived_words
from twotone_vl.transforms.series.wrap import WrappedRows
from twotone_vl.transforms.strips import StripSamples, StripTable

HOW_TO_READ = {
    "two-tone": "Colors give the interval. The height where they meet gives the value.",
    "horizon": "Stronger bands lie further from the origin.",
}
NEGATIVES = {"mirror": "Values below it are mirrored, and rise too.", "hang": "Values below it hang from the top."}
ORIGINS = {"first": "first value", "min": "minimum"}


def spoken_range(low: float, high: float) -> tuple[str, str]:
    """Two numbers for a screen reader: whole or to five digits, and with more only if they would read the same."""

    def text(value: float, digits: int) -> str:
        return f"{value:,.0f}" if 10 ** (digits - 1) <= abs(value) < 1e15 else f"{value:,.{digits}g}"

    digits = next((digits for digits in range(5, 17) if text(low, digits) != text(high, digits)), 5)
    return text(low, digits), text(high, digits)


def spoken_groups(groups: RowGroups | None) -> str:
    """What follows the number of rows in a description."""
    if groups is None:
        return ""
    *first, last = (
        groups.labels if len(groups.labels) <= 8 else [*groups.labels[:7], f"{len(groups.labels) - 7:,} more"]
    )
    return f", in the groups {', '.join(first)} and {last}" if first else f", in the group {last}"


@dataclass(frozen=True)
class Captions:
    samples: StripSamples
    value_title: Any
    value_format: Any
    label_width: int | None = None

    @property
    def series_titles(self) -> Labels:
        """With a column for each series, a dict in `value_title` says what to call each, as with its unit."""
        wide = isinstance(self.value_title, Mapping) and self.samples.columns[0] == "value"
        names = self.samples.first.names if wide else []
        return Labels(math.inf, {name: str(title) for name in names if (title := pick(self.value_title, name))})

    def labels(self, channel: Field | None, room: float | None = None, sides: int = 0) -> Labels:
        """For the series, given their channel, and the room that they have if it is not the usual."""
        first = self.samples.first
        return fit_labels(
            first.names if first.named else [],
            self.label_width or room,
            channel,
            self.series_titles.changed,
            sides=sides,
        )

    @cached_property
    def variable_labels(self) -> Labels:
        return fit_labels(self.strip_names() if len(self.samples.columns) > 1 else [], self.label_width)

    def title(self, variable: int) -> str:
        """What the user calls a variable's values. One title for several columns belongs to their legend alone."""
        column = self.samples.columns[variable]
        one_for_all = isinstance(self.value_title, str) and len(set(self.samples.columns)) > 1
        if title := None if one_for_all else pick(self.value_title, column):
            return str(title)
        options = self.samples.series_options
        if not (derived := derived_words(pick(options.derive, column), pick(options.baseline, column))):
            return column
        return derived if column == "value" else f"{column}, {derived}"

    def format(self, variable: int) -> Any:
        return pick(self.value_format, self.samples.columns[variable])

    def value_text(self, value: str, variable: int, default_format: str | None = None) -> str:
        """The expression that writes a value. A state may come as its name or as its code."""
        text = value_text(value, self.format(variable) or default_format)
        if states := self.samples.states(variable):
            warn_unused("on states", value_format=self.format(variable))
            text = f"{literal(states)}[isNumber({value}) ? {value} : -1] || {value}"
        return f"isValid({value}) ? {text} : 'no data'"

    def strip_names(self) -> list[str]:
        """What to call each variable beside its strips."""
        named = enumerate(zip(self.samples.prepared.variables, self.samples.columns, strict=True))
        return [each.variable if each.variable != column else self.title(i) for i, (each, column) in named]

    def tooltip_titles(self) -> list[str]:
        prepared, options, columns = self.samples.prepared, self.samples.series_options, self.samples.columns
        combined = prepared.bins or options.resample or len(set(columns)) < len(columns)
        return [
            f"{self.title(i)}, running total"
            if pick(options.accumulate, each.column)
            else self.title(i) + (f", {each.how}" if combined else "")
            for i, each in enumerate(prepared.aggregations)
        ]

    def input_titles(self, variable: int) -> dict[str, str]:
        """What a tooltip calls each of a variable's `inputs`."""
        column = self.samples.columns[variable]
        titles = {"original": "original" if column == "value" else f"{column}, original"}
        return {
            name: titles.get(name, name.replace("_", " ")) for name in self.samples.prepared.variables[variable].inputs
        }

    def legend_title(self, variables: list[int]) -> str:
        """For the scale that these variables share. The word 'value' alone says nothing, so it is left out."""
        scales, columns = self.samples.scales, self.samples.columns
        title = ", ".join(dict.fromkeys(map(self.title, variables)))
        first = self.samples.first
        if self.value_title == "":
            title = ""
        elif title.casefold() == "value" and not pick(self.value_title, columns[variables[0]]):
            title = shared_words(first.names) if first.keys.columns[0] == "series" else ""
        elif isinstance(self.value_title, str) and len(set(columns)) > 1:
            title = self.value_title if len(variables) == len(columns) else f"{self.value_title}: {title}"
        remarks = ""
        if isinstance(origin := self.samples.scale_options.of(columns[variables[0]]).origin, str):
            remarks += f", less each series' {ORIGINS.get(origin, origin)}"
        scale = scales.scales[scales.index[variables[0], 0]]
        if scale.kind == "periodic" and scales.by != "series":
            remarks += f"; colors repeat every {number_labels([scale.thresholds[-1] - scale.thresholds[0]])[0]}"
        remarks += ", log scale" * (scale.kind == "log")
        if scales.by == "series" and len(first.keys) > 1:
            remarks += ", a scale for each kind of series" if scales.families else ", each series on its own scale"
        return title + remarks if title else remarks[2:3].upper() + remarks[3:]

    def ranges(self, order: Ints) -> list[list[Caption]] | None:
        """For each series in order, each strip's range, if it has a scale of its own."""
        scales = self.samples.scales
        if scales.by != "series":
            return None

        def between(variable: int, number: int) -> Caption:
            low, *_, high = number_captions(scales.scales[number].thresholds, self.format(variable))
            return Caption.join(low, " to ", high)

        return [[between(*pair) for pair in enumerate(scales.index[:, series].tolist())] for series in order]

    def reading(self, rows: WrappedRows) -> list[str]:
        """How to read the chart."""
        scales = self.samples.scales
        sentences = (
            [HOW_TO_READ[scales.style]]
            if scales.style in HOW_TO_READ and not all(s.states for s in scales.scales)
            else []
        )
        if scales.style == "horizon" and any(scale.center for scale in scales.scales):
            sentences.append(NEGATIVES[scales.negative])
        if rows.wrap is not None:
            sentences.append(f"Each row is {period_words(rows.wrap)}.")
        return sentences

    def extent(self, rows: WrappedRows) -> str:
        """What an axis would say, for layouts that have no room for one."""
        if rows.wrap is None:
            return "Each strip runs from {} to {}.".format(*self._ends())
        labels = row_labels(rows)
        return f"The top row of each series starts at {labels[0]}, and the bottom one at {labels[-1]}."

    def processing(self, table: StripTable) -> list[str]:
        """What was done to the values, and whose clock the times are on. This is said even with no legend."""
        options, prepared, axis = self.samples.series_options, self.samples.prepared, self.samples.first.axis
        hows, sentences = list(dict.fromkeys(each.how for each in prepared.aggregations)), []
        either = " or ".join(WORDS[how] for how in hows)
        if options.resample and not options.accumulate:
            sentences.append(f"Each sample is the {either} of {period_words(options.resample)}.")
        baselines = [(pick(options.baseline, y), pick(options.derive, y) == "percent") for y in self.samples.columns]
        for i, (kind, percent) in enumerate(baselines):
            if kind:
                subject = "Values are" if len(set(baselines)) == 1 else f"{self.samples.columns[i]} is"
                relation = "the percent above" if percent else "the difference from"
                sentences.append(f"{subject} {relation} {baseline_words(kind, options.group_by)}.")
        for option, words in (("smooth", "averaged over"), ("accumulate", "totaled from the start of")):
            periods = [pick(getattr(options, option), column) for column in self.samples.columns]
            for i, period in enumerate(periods):
                subject = "Values are" if len(set(periods)) == 1 else f"{self.title(i)} is"
                if period:
                    sentences.append(f"{subject} {words} {period_words(period, each=option == 'accumulate')}.")
        if self.samples.collapse:
            how = WORDS[self.samples.collapse]
            sentences.append(f"Each row is the {how} of a group, with its number of series in brackets.")
        if prepared.bins:
            sentences.append(prepared.bins.note(axis, *hows))
        if options.step == HOLD:
            weighed = ", and counts by how long it lasts" if prepared.bins or options.resample else ""
            sentences.append(f"Each value lasts until the next{weighed}.")
        if table.spans.closures:
            sentences.append("Values last through regular closures.")
        if table.pooled:
            pooling = " or ".join(dict.fromkeys(WORDS[table.pooling(how)] for how in hows))
            sentences.append(f"Where samples share a pixel, it shows their {pooling}.")
        if axis.zone_name:
            sentences.append(f"Times are in {axis.zone_name}.")
        return list(dict.fromkeys(sentences))

    def description(self, order: Ints, groups: RowGroups | None = None) -> str:
        first = self.samples.first
        names, (start, end) = first.names, self._ends()
        shown = ", ".join(names[i] for i in order[:8]) + (" and more" if len(names) > 8 else "")
        sentences = [
            f"{self.samples.scales.style.capitalize()} strips of {len(names):,} series"
            f"{f' ({shown})' if first.named else ''}{spoken_groups(groups)}, "
            f"with {first.axis.title} from {start} to {end}."
        ]
        for number, (title, samples) in enumerate(
            zip(self.tooltip_titles(), self.samples.prepared.variables, strict=True)
        ):
            if states := self.samples.states(number):
                sentences.append(f"{title} has the states {', '.join(states)}.")
                continue
            if np.isnan(samples.value).all():  # in a zoom
                continue
            ends = [np.nanargmin(samples.value), np.nanargmax(samples.value)]
            low, high = (
                f"{value} ({f'{names[samples.series[i]]}, ' if first.named else ''}"
                f"{samples.axis.labels(samples.x[[i]])[0]})"
                for i, value in zip(ends, spoken_range(*samples.value[ends]), strict=True)
            )
            sentences.append(f"{title} runs from {low} to {high}.")
        return " ".join(sentences)

    def _ends(self) -> list[str]:
        first = self.samples.first
        return first.axis.labels(np.array([first.x.min(), first.x.max()]))
