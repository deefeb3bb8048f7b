"""The day and the year as a field

A long table of times becomes a grid of months and hours. The isotherms bend with the day: it is coldest around
dawn and warmest in the early afternoon, and only July has hours that average above 80 °F.

Theme: Contours
Data: nycflights13 (CC0)
"""

import altair as alt

import twotone_vl as tt

weather = tt.read_table(tt.example_file("nyc_weather_hourly_2013.csv"))
chart = tt.contours(
    weather,
    x=alt.X("month(time)").title("Month"),
    y=alt.Y("hours(time)").title("Hour"),
    value="mean(temp_f)",
    filled=False,
    title="New York's airports in 2013",
    value_title="Mean temperature (°F)",
)
