"""Linked views

One call adds curves, a scatter plot, histograms and parallel coordinates. Each has a brush of its own, and a button
switches between AND and OR. The lines are sorted by the temperature at 6:00. Drag over the coldest, at the top: few of
those days had much rain.

Theme: Color lines
Figure: Matković et al. (2007), figure 1
Data: nycflights13 (CC0)
"""

import twotone_vl as tt

weather = tt.read_table(tt.example_file("nyc_weather_hourly_2013.csv"))
weather = weather.assign(day=weather.time.dt.normalize(), hour=weather.time.dt.hour)
days = weather.groupby(["station", "day"])
weather["wind (mph)"] = days.wind_speed_mph.transform("mean").round(1)
weather["rain (in)"] = days.precip_in.transform("sum").round(2)
chart = tt.color_lines(
    weather,
    x="hour",
    y="temp_f",
    series=["station", "day"],
    attributes=["wind (mph)", "rain (in)", "station"],
    views="all",
    sort=6,
    title="1,095 days at New York's airports",
    value_title="Temperature (°F)",
)
