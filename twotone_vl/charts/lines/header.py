"""What a color lines view says of itself: its legend, its notes and its description for screen readers."""

from dataclasses import replace

import numpy as np

from twotone_vl.charts.guides.captions import Captions, spoken_groups, spoken_range
from twotone_vl.charts.guides.legend import Legend, scale_legend, state_legend, status_caption
from twotone_vl.charts.rows.place import MOST_BLENDED
from twotone_vl.charts.vega.text import Caption
from twotone_vl.data.tables.fields import Field
from twotone_vl.errors import plural
from twotone_vl.transforms.lines import ColorLines
from twotone_vl.transforms.scales.scale import Status


def value_legend(lines: ColorLines, captions: Captions, room: int, channels: list[Field], brushed: bool) -> Legend:
    """The ramp over its grays, and a key for each special color. A picture has the grays only if it is `brushed`."""
    scale, title, grays = lines.scale, captions.legend_title([0]), lines.gray_scale.fills
    gaps = any(np.isnan(values).any() for values in (lines.grid.value, *(each.key for each in lines.attributes)))
    seen = [status for status in scale.special if gaps or status != Status.MISSING]
    legend: Legend
    if scale.states:
        legend = state_legend(title, scale)
        for status in seen:
            legend.add_swatch(status_caption(status, []), scale.special[status])
    elif lines.table.samples.scales.by == "series":
        legend, ends = Legend(title), [Caption("low"), Caption("high")]
        legend.add_ends(scale.fills, 2 * len(grays), *ends)
        for status in seen:
            legend.add_swatch(status_caption(status, ends), scale.special[status])
    else:
        step = 2 * len(grays) // scale.intervals
        legend = scale_legend(title, scale, room, seen, captions.format(0), step=step, beneath=grays[::3])
    first_of_key = len(legend.entries)
    legend.add_swatch("not brushed", grays[len(grays) // 3])
    legend.entries = [
        replace(entry, page_only=not brushed and (entry.page_only or i >= first_of_key))
        for i, entry in enumerate(legend.entries)
    ]
    return replace(legend, properties=(channels and channels[0].legend) or {})


def notes(lines: ColorLines, captions: Captions, pitch: float, explained: bool) -> list[str]:
    """What was done to the values and to the lines. This is said even with no legend."""
    said = captions.processing(lines.table)
    if lines.table.samples.scales.by == "series" and not explained:
        said.append("Each line has its own scale.")
    if (share := 1 / pitch) > 1:
        mix = "the mean color of" if share <= MOST_BLENDED else "the mean color of an even sample of"
        about = f"{share:.2g}" if share < 10 else f"{share:.0f}"
        said.append(f"Each row of pixels is {mix} about {about} lines; sorting and brushing use them all.")
    return said


def description(lines: ColorLines, captions: Captions) -> str:
    samples = lines.samples
    first, last = samples.axis.labels(np.array([samples.x.min(), samples.x.max()]))
    low, high = spoken_range(np.nanmin(samples.value), np.nanmax(samples.value))
    return (
        f"Color lines of {plural(lines.count, 'series')}{spoken_groups(lines.groups)}, with {samples.axis.title} from "
        f"{first} to {last}, at first sorted by {lines.sort.label}. {captions.title(0)} runs from {low} to {high}."
    )
