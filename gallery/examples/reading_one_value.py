"""Reading one value

Part of Iran's strip, enlarged. In 1990 the colors are those of 4 and 5, and the color of 5 has risen about eight
tenths of the way: 4.8 births per woman. Point at any other year to check your own reading.

Theme: Reading
Data: World Bank, World Development Indicators
"""

import altair as alt

import twotone_vl as tt

fertility = tt.read_table(tt.example_file("world_fertility.csv"))
iran = fertility[fertility["Country Name"].str.startswith("Iran")].assign(country="Iran")
options = {"series": "country", "columns": [str(year) for year in range(1985, 1998)], "levels": range(1, 9)}
HEIGHT, BLUE = 100, "#1683e8"
strip = tt.two_tone(iran, **options, width=312, strip_height=HEIGHT, value_title="Births per woman")

cells = tt.two_tone_table(iran, **options)
cells = cells.assign(end=cells.x + 1, low=cells.interval + 1, boundary=HEIGHT * (1 - cells.fraction))
year = alt.selection_point(fields=["x"], value=1990, on="pointerover", clear=False, toggle=False)
every = alt.Chart(cells).encode(x="x", x2="end")
targets = every.mark_rect(opacity=0).add_params(year)
outline = every.mark_rect(filled=False, stroke=BLUE, strokeWidth=3).transform_filter(year)

chosen = alt.Chart(cells).transform_filter(year)
pointer = chosen.mark_rule(color=BLUE, strokeWidth=2, strokeDash=[3, 2]).encode(
    x="end", x2=alt.value(alt.expr("width + 14")), y=alt.value(alt.expr("datum.boundary"))
)
bold = {"color": BLUE, "align": "left", "fontWeight": 700}
ruler = [
    chosen.mark_text(x="width", dx=dx, y=alt.expr(y), text=alt.expr(text), fontSize=size, **bold)
    for dx, y, text, size in [
        (5, "0", "datum.low + 1", 12),
        (5, f"{HEIGHT}", "datum.low", 12),
        (18, "datum.boundary", "format(datum.value, '.1f')", 18),
    ]
]
chart = alt.layer(strip, targets, outline, pointer, *ruler)
