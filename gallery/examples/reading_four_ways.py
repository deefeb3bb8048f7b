"""Lines, heatmap, horizon and two-tone

The same sixteen countries, four times in the same space. All four show that fertility fell. Now find Iran in each,
and try to read its value in 1990. It is 4.8.

Theme: Reading
Data: World Bank, World Development Indicators
"""

import altair as alt

import twotone_vl as tt

names = ["Niger", "Nigeria", "Ethiopia", "Pakistan", "Egypt", "India", "Peru", "Mexico"]
names += ["Turkey", "Ireland", "Iran", "Brazil", "China", "Thailand", "Japan", "Romania"]
fertility = tt.read_table(tt.example_file("world_fertility.csv"))
fertility["country"] = fertility["Country Name"].str.split(",").str[0]
years = [str(year) for year in range(1960, 2012)]
births = fertility[fertility.country.isin(names)].melt("country", years, "year", "births").astype({"year": int})

lines = (
    alt.Chart(births, width=364, height=222)
    .mark_line(strokeWidth=1.5)
    .encode(
        alt.X("year", title=None).axis(format="d", values=list(range(1960, 2012, 10)), grid=False).scale(nice=False),
        alt.Y("births", title="Births per woman").scale(domain=[1, 8]).axis(tickCount=8),
        alt.Color("country", title=None, sort=names).scale(scheme="tableau20").legend(orient="top", columns=6),
        tooltip=["country", "year", "births"],
    )
)
shared = {"x": "year", "y": "births", "series": "country", "sort": names, "width": 364}
heatmap = tt.two_tone(births, style="continuous", levels=range(1, 9), value_title="Births per woman", **shared)
horizon = tt.two_tone(
    births, style="horizon", levels=range(0, 9, 2), origin=2, value_title="Births per woman", **shared
)
two_tone = tt.two_tone(births, levels=range(1, 9), value_title="Births per woman", **shared)

ways = {"Lines": lines, "Heatmap": heatmap, "Horizon": horizon, "Two-tone": two_tone}
titled = [way.properties(title=alt.Title(name, anchor="start")) for name, way in ways.items()]
chart = alt.concat(*titled, columns=2, spacing=30).resolve_scale(color="independent")
