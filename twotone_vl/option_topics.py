"""The topics under which --help and the reference list options. A word means the same everywhere, so it has one."""

from collections.abc import Iterable

OTHER = "Other"
_TOPICS = {
    "Data": """shapes data x y value series label columns variables detail key shape_key layer unmatched extent
        first_row aggregate resample smooth accumulate baseline derive x_range step events""",
    "Scale and color": """levels scale base period breaks origin threshold palette scale_by style negative chromaticity
        exposure""",
    "Rows": """sort reverse like sort_range group_by groups collapse method metric linkage optimal_ordering dendrograms
        attributes attribute_colors""",
    "Columns": """sort_columns column_group_by column_groups column_method column_metric column_linkage
        column_attributes""",
    "Marks": """filled lines heatmap closed line_color opacity pattern grain angle texture texture_by texture_size
        foreground seed""",
    "Interaction": """controls brush brush_series brush_values brush_sort combine search overview cursor hover split
        views link name""",
    "Layout": """width height strip_height gap wrap wrap_start layout n_columns longitude latitude basemap projection
        map_width x_scale y_scale axes triangle summary enlarge render""",
    "Text": "title value_title value_format legend note font_size labels label_width row_labels cell_labels",
    "Reading the file": """missing date_order year decimal delimiter encoding header skip_rows skip_footer sheet
        text_columns date_columns select""",
    "Output": "output path format offline zoom dpi csp cell_size",
}
_TOPIC_OF = {name: topic for topic, names in _TOPICS.items() for name in names.split()}


def by_topic(names: Iterable[str]) -> dict[str, list[str]]:
    """The names under each topic that has any, in their given order."""
    groups: dict[str, list[str]] = {topic: [] for topic in (*_TOPICS, OTHER)}
    for name in names:
        groups[_TOPIC_OF.get(name, OTHER)].append(name)
    return {topic: members for topic, members in groups.items() if members}
