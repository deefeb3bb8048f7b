"""From a line to a strip

Cut a line chart at each threshold, and keep for each year only the piece that the line is in. Slide the pieces into
one row: their colors still tell how high they were, and the line lives on as the boundary between the colors.

Theme: Reading
Data: World Bank, World Development Indicators
"""

import altair as alt

import twotone_vl as tt

fertility = tt.read_table(tt.example_file("world_fertility.csv"))
iran = fertility[fertility["Country Name"].str.startswith("Iran")].assign(country="Iran")
scale = {"series": "country", "levels": range(1, 9)}
cells = tt.two_tone_table(iran, **scale)
cells = cells.assign(middle=cells.x + 0.5, end=cells.x + 1, low=cells.interval + 1, high=cells.interval + 2)

years = alt.X("x", title=None).scale(domain=[1960, 2012], nice=False)
years = years.axis(format="d", values=list(range(1960, 2012, 10)), grid=False, labelFlush=False)
births = alt.Y("low", title="Births per woman").scale(domain=[1, 7]).axis(tickCount=7)
base = alt.Chart(cells, width=364, height=6 * 30).encode(years, births)
cut = alt.layer(
    base.mark_rect(x2Offset=0.6).encode(alt.Color("upper_color").scale(None), x2="end", y2="high"),
    base.mark_rect(x2Offset=0.6).encode(alt.Color("lower_color").scale(None), x2="end", y2="value"),
    base.mark_line(color="#1683e8").encode(x="middle", y="value"),
)
options = {**scale, "width": 364, "legend": False, "value_title": "Births per woman"}
steps = {
    "1. Keep the piece that the line is in": cut,
    "2. Slide the pieces into one row": tt.two_tone(iran, strip_height=30, **options),
    "3. Shrink it to 12 pixels": tt.two_tone(iran, **options),
}
chart = alt.vconcat(
    *(step.properties(title=alt.Title(text, anchor="start", frame="group")) for text, step in steps.items())
)
