"""Discrete, continuous and two-tone color

The same week on the same scale. Discrete colors give the interval and nothing more. Continuous colors show change,
but no value can be read from them. Two tones give both, in the same height.

Theme: Strips
Figure: Saito et al. (2005), figure 1
Data: nycflights13 (CC0)
"""

import altair as alt

import twotone_vl as tt

weather = tt.read_table(tt.example_file("nyc_weather_hourly_2013.csv"))
week = weather.query("station == 'EWR' and '2013-04-07' <= time < '2013-04-14'")
chart = alt.vconcat(
    *(
        tt.two_tone(week, x="time", y="temp_f", style=style, strip_height=20, value_title=f"Newark (°F), {style} style")
        for style in ("discrete", "continuous", "two-tone")
    ),
    spacing=24,
)
