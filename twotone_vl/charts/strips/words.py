"""What a chart of strips says about itself: titles, notes and the description for screen readers."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from twotone_vl.charts.parts.text import number_labels
from twotone_vl.charts.strips.layout import Stack
from twotone_vl.options import is_list, pick
from twotone_vl.transforms.encoding import Encoding
from twotone_vl.transforms.scales.scale_set import ScaleSet
from twotone_vl.transforms.series.aggregate import WORDS
from twotone_vl.transforms.series.periods import period_words
from twotone_vl.transforms.series.prepare import Prepared

HOW_TO_READ = {
    "two-tone": "The two colors give the interval; the height of their boundary gives the value within it.",
    "horizon": "Stronger bands lie further from the origin.",
}
NEGATIVES = {"mirror": "Values below it are mirrored, and rise too.", "hang": "Values below it hang from the top."}


@dataclass(frozen=True)
class Words:
    prepared: Prepared
    encoding: Encoding
    scales: ScaleSet
    value_title: Any

    @property
    def columns(self) -> list[str]:
        return [recipe.column for recipe in self.prepared.aggregations]

    def title(self, variable: int) -> str:
        column = self.columns[variable]
        one_for_all = isinstance(self.value_title, str) and len(set(self.columns)) > 1
        return column if one_for_all else pick(self.value_title, column) or column

    def strip_names(self) -> list[str]:
        """What to call each variable beside its strips."""
        variables = enumerate(self.prepared.variables)
        return [each.variable if each.variable != self.columns[i] else self.title(i) for i, each in variables]

    def tip_titles(self) -> list[str]:
        combined = self.prepared.bins or self.encoding.resample or is_list(self.encoding.aggregate)
        return [
            f"{self.title(i)}, running total"
            if pick(self.encoding.accumulate, recipe.column)
            else self.title(i) + (f", {recipe.how}" if combined else "")
            for i, recipe in enumerate(self.prepared.aggregations)
        ]

    def legend_title(self, variables: list[int]) -> str:
        """For the scale that these variables share."""
        shared = isinstance(self.value_title, str) and len(variables) == len(self.columns)
        title = self.value_title if shared else ", ".join(dict.fromkeys(map(self.title, variables)))
        origin, scale = (
            self.encoding.scale_options.of(self.columns[variables[0]]).origin,
            self.scales.scales[self.scales.index[variables[0], 0]],
        )
        if isinstance(origin, str):
            title += f", less each series' {'first value' if origin == 'first' else origin}"
        if scale.kind == "periodic" and self.scales.by != "series":
            title += f"; colors repeat every {number_labels([scale.thresholds[-1] - scale.thresholds[0]])[0]}"
        return title

    def ranges(self) -> list[list[str]] | None:
        """Each strip's range, if it has a scale of its own."""
        if self.scales.by != "series":
            return None
        ends = [number_labels(scale.thresholds) for scale in self.scales.scales]
        return [[f"{ends[i][0]} to {ends[i][-1]}" for i in numbers] for numbers in self.scales.index]

    def reading(self, stack: Stack) -> list[str]:
        """How to read the chart."""
        style = self.scales.style
        sentences = [HOW_TO_READ[style]] if style in HOW_TO_READ else []
        if style == "horizon" and any(scale.center for scale in self.scales.scales):
            sentences.append(NEGATIVES[self.scales.negative])
        if stack.rows.wrap is not None:
            sentences.append(f"Each row is {period_words(stack.rows.wrap)}.")
        if stack.ranges:
            sentences.append("Each series has its own scale, with its range given beside it.")
        return sentences

    def processing(self, pooled: bool) -> list[str]:
        """What was done to the values. This is said even with no legend."""
        encoding, recipes, bins = self.encoding, self.prepared.aggregations, self.prepared.bins
        hows, sentences = list(dict.fromkeys(recipe.how for recipe in recipes)), []
        if encoding.resample and not encoding.accumulate:
            sentences.append(f"Each sample is the {_either(hows)} of {period_words(encoding.resample)}.")
        for option, words in (("smooth", "averaged over"), ("accumulate", "totaled from the start of")):
            periods = {i: pick(getattr(encoding, option), column) for i, column in enumerate(self.columns)}
            for i, period in periods.items():
                subject = "Values are" if len(set(periods.values())) == 1 else f"{self.title(i)} is"
                if period:
                    sentences.append(f"{subject} {words} {period_words(period, each=option == 'accumulate')}.")
        if bins:
            sentences.append(bins.note(self.prepared.variables[0].axis, *hows))
        if pooled:
            sentences.append(f"Where samples share a pixel, it shows their {_either(hows)}.")
        return list(dict.fromkeys(sentences))

    def description(self, stack: Stack) -> str:
        first, names = self.prepared.variables[0], stack.names
        start, end = first.axis.labels(np.array([first.x.min(), first.x.max()]))
        shown = ", ".join(names[i] for i in stack.order[:8]) + (" and more" if len(names) > 8 else "")
        sentences = [
            f"{self.scales.style.capitalize()} strips of {len(names):,} series{f' ({shown})' if stack.named else ''}, "
            f"with {first.axis.title} from {start} to {end}."
        ]
        for title, samples in zip(self.tip_titles(), self.prepared.variables, strict=True):
            low, high = (
                f"{samples.value[i]:.6g} ({f'{names[samples.series[i]]}, ' if stack.named else ''}"
                f"{samples.axis.labels(samples.x[[i]])[0]})"
                for i in (np.nanargmin(samples.value), np.nanargmax(samples.value))
            )
            sentences.append(f"{title} runs from {low} to {high}.")
        return " ".join(sentences)


def _either(hows: list[str]) -> str:
    return " or ".join(WORDS[how] for how in hows)
