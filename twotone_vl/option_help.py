"""The help of the options that several functions share. `options.documented` puts it into their docstrings."""

BOX = """
font_size
    The size of labels, from which other text and the room for it follow. It is in points where the width or the height
    is a length, and else in pixels. By default, the theme's.
note
    Text in place of the notes over the chart, or False for none. `caption` gives the notes as text.
"""

ROWS = f"""{BOX}
attributes
    Columns with one number or name for each row. They are drawn as colors beside the rows, and `sort` may name one.
group_by
    A column that puts the rows in labelled groups. Sorting and clustering work within each.
detail
    More columns to carry, with one value for each row, for your filters and facets and the tooltip.
reverse
    Reverse the order of the rows.
like
    The name of a row to put first. The others follow by their distance to it, under `metric`.
groups
    Cluster the rows as they are drawn, and cut their tree into this many groups.
method
    SciPy's linkage method for clustering. By default, ward for the euclidean metric and otherwise average.
metric
    The distance between rows as they are drawn, for clustering, `like` and sort='unusual'. In Python it may be a
    function of two arrays.
dendrograms
    Draw the trees of a clustered order.
collapse
    Draw one row for each group of `group_by` or `groups`, by this aggregate of its rows.
brush
    Start with the rows between two quantiles of the order brushed, such as 0.75 and 1 for the top quartile.
brush_sort
    The order in which that brush is made, if it is not that of `sort`.
brush_series
    Start with the rows of these names brushed, as well as any of `brush`.
search
    Add a box that keeps the rows whose names contain what is typed. A text opens the chart with that in the box.
link
    The names of selections in your own charts that also brush the rows. See `brushed` for the other way.
row_labels
    Name only these rows. Where rows are thin, a line leads from each to its name.
attribute_colors
    The colors of attributes, by name: for each a palette, or a dict of colors by category.
title
    The chart's title.
value_title
    What the legend and tooltips call the values, such as 'Temperature (°F)'.
value_format
    A d3 format, such as '.1f' or '.0%', for the values in the legend, the labels and the tooltips.
label_width
    The most pixels that a row's name may take: by default 170, or 220 in an image. Longer names lose what all of them
    share, which is said once above, and are then shortened so that they stay distinct.
legend
    Show the legends and the notes on how to read the chart, or with 'ramp' the legends alone.
render
    Draw rect marks or images. 'auto' uses images for more than 20,000 cells.
name
    What the chart's selections are named after. By default it is derived from the content.
"""

ROW_NOTES = """
Notes
-----
Some row always comes first under sort='unusual', even in noise, and six rows that are odd in the same way do not. Under
`like`, some row always comes second, however unlike it is. Both compare rows as they are drawn, so on a shared scale
size counts for more than shape. Rows with gaps are compared where both have values, which may be very little.

'range' and 'peak' rest on one or two values, and 'trend' is a straight line, which a cycle or a jump can tilt.
Clustering finds groups in any data. A row of `collapse` hides how its members differ, and where some have gaps it
follows the others, so that a sum drops.
"""

SERIES = f"""{ROWS}data
    A pandas, Polars or Arrow table: long, with a column for each series, or with a row for each series. A Polars
    LazyFrame, DuckDB relation or PySpark DataFrame is reduced in its own engine.
x
    The column of times, numbers or ordered names along a row, or the columns of a split date. By default, the index.
y
    The column of values, or several that are a series each. With series, strips draw several as the variables of each.
series
    The column, or columns, that tell the series apart. With no x and y, each row is a series.
columns
    With a row for each series, the columns that hold its samples. By default, those named like dates, years, months
    or times.
levels
    About how many intervals to use, at round thresholds; or the thresholds themselves. By default, 6 for strips, 12
    for color lines, and 4 on a circular scale.
scale
    How values map to colors. On a log scale, zero has a look of its own. On a periodic one, colors repeat. A circular
    one is for directions. 'auto' chooses the scale, breaks and scale_by that show each series vary. A nominal one
    gives each state, such as up or down, a color.
base
    The base whose powers are the thresholds of a log scale.
period
    The span of values after which the colors of a periodic or circular scale repeat. A circle is 360 by default.
breaks
    How thresholds are chosen: round and even, at quantiles, or round over the range without outliers.
origin
    The value from which colors diverge and horizon bands grow: a number, or each series' first value, mean, median,
    minimum, or midpoint between its minimum and maximum.
palette
    A palette's or Vega scheme's name (add '_r' to reverse it), or CSS colors from low to high: one for each
    threshold, or any number to blend through. On a nominal scale, it may be a dict by state.
scale_by
    One scale for all rows, one for each series, or on strips one for each variable. By default, variables have their
    own and series share.
style
    Two tones; one color for each interval; blended colors; or a horizon chart.
negative
    Whether a horizon chart mirrors values below the origin, or hangs them from the top.
aggregate
    How to combine samples that share an x, which is otherwise an error, or a period or pixel (by default, the mean).
    'extreme' keeps spikes. On strips, a list such as max and min gives a strip for each.
resample
    Combine the samples of each 'hour', 'day', 'week', 'month' or 'year', of a duration such as '6h', or a number of
    them, by `aggregate`.
smooth
    A centered moving average over a duration such as '7d', or a number of samples.
accumulate
    Running totals that restart each period, given as for resample; 'all' for never.
baseline
    Subtract a median: the series' own at that hour of the 'day', at that hour of the 'week' or in that month of the
    'year', or that of its 'peers' at that x, which are all series or those of its group.
derive
    Draw each value's difference from the sample before, its percent change from the series' first value, or its
    z-score within the series. With a baseline, 'percent' is the percent above it.
x_range
    The first and last x to draw. The rest is cut before any reduction, inside the table's engine if it has one.
    With resample, the periods that start within it are kept whole.
step
    The longest that a sample lasts, as a distance in x or a duration such as '3d'. Anything longer is a gap. By
    default it is inferred from each series. With 'hold', a value lasts until the next, and the last one to the end.
wrap
    Fold each series into rows of a 'day', 'week', 'month' or 'year', a duration such as '2h', or a number of samples.
wrap_start
    Where a wrapped row starts: a month such as 'Oct', a weekday such as 'Sun', or a time such as '18:00'.
events
    Moments and spans to mark: a table, or the path of one, with the columns 'start' and 'label', 'end' for spans, and
    the series' own column for an event of one series.
sort
    The order, with the lowest at the top: a value of x, an attribute, 'input', 'name', 'cluster' (also called
    'similarity'), 'mean', 'median', 'min', 'max', 'first', 'last', 'std', 'range', 'trend' (the slope), 'peak' (the x
    of the maximum), or a list of series, after which the rest follow. 'unusual' has at the top the row that is
    furthest from its five nearest.
overview
    Add an overview of all of x, in which a drag zooms the rows. Two values of x open the chart zoomed to that part.
    Strips also get a line chart of the one under the pointer.
sort_range
    The first and last x that statistics and distances use, for sorting and clustering.
brush_values
    Start with the curves between two values brushed, at the x of `brush_sort` or `sort`. This adds the curves view.
combine
    Whether a line must be in every brush or in any. A button switches this.
width
    The width of a row in pixels, by default a whole number for each sample. A chart also takes 'container' to fill its
    box, or a length such as '89mm' for the whole figure.
{ROW_NOTES}
A baseline is a median of the data itself, so it takes in whatever lasts for half of the cycles or more.

Where samples are reduced to fit the width, statistics and distances take the reduced samples.
"""

IMAGE = f"""{ROWS}data
    A pandas, Polars or Arrow table with a row for each observation.
label
    The column, or columns, that name the rows. By default, the index or the first column of distinct names.
series
    Another name for label.
columns
    The variables; other columns are then left out. By default, all columns of numbers but identifiers. Aggregates
    such as 'mean(v)' combine the rows of each label.
attributes
    Columns to show as side colors: categories in distinct colors, numbers and times along a ramp. By default, up to
    four columns of at most 12 categories each. Other text is shown on hover.
column_attributes
    A table with a row for each variable, or its file. Its columns are drawn as strips of color above the cells.
column_group_by
    A column of column_attributes that puts the variables in labelled groups.
scale
    How values become colors: by their place in the range, z-score, rank, logarithm, or as LogLuv luminance with an
    exposure slider. 'nominal' gives each state, such as an answer, a color. A dict by column may mix range, rank and
    log. 'auto' takes a log scale where a range would be flat, and one scale for columns that are times. 'linear' is
    another name for 'range'.
scale_by
    Scale each variable alone, each row (also called 'series') alone, or all as one if they have the same unit. By
    default each variable, but a square table with the same labels on both sides is scaled as one. So is a table with
    levels or an origin in its own unit.
levels
    The values at the ends of the color scale, or all its thresholds, or about how many round intervals it has. With
    scale='zscore' they are z-scores. A dict gives variables ranges of their own. Values beyond the ends have the ends'
    colors.
origin
    The value that has the neutral color in the middle of a diverging palette.
sort
    The order of the rows, with the lowest at the top: 'cluster', 'input', 'name', a column, a statistic of the scaled
    values ('mean', 'median', 'min', 'max', 'first', 'last', 'std', 'range', 'trend' or 'peak'), or a list of labels,
    after which the rest follow. 'unusual' has at the top the row that is furthest from its five nearest.
sort_columns
    The order of the variables, given as for sort; a row's label sorts them by that row's scaled values. 'rows' gives
    them the rows' order. By default they are clustered, but a square table with the same labels on both sides has
    'rows'.
column_method
    The linkage method for the columns, if it is not that of the rows.
column_metric
    The distance between columns, if it is not that between rows.
linkage
    A SciPy linkage matrix of your own for the rows, whose leaves are numbered in the table's order. With group_by, a
    dict of them by group.
column_linkage
    The same for the variables.
optimal_ordering
    Turn branches so that neighbouring leaves are as alike as possible. By default, for up to 600 leaves, except with
    z-scores by row, which keep the order of seaborn's clustermap.
column_groups
    Cut the columns' tree into this many groups.
{ROW_NOTES}"""
