"""Daily maximum and minimum

Each airport has a pair of strips on one scale. On summer nights LaGuardia, which is closest to the city, stays
warmest; on summer days Newark is hottest and JFK, by the sea, is mildest.

Theme: Strips
Figure: Saito et al. (2005), figure 6
Data: nycflights13 (CC0)
"""

import twotone_vl as tt

weather = tt.read_table(tt.example_file("nyc_weather_hourly_2013.csv"))
chart = tt.two_tone(
    weather,
    x="time",
    y="temp_f",
    series="station",
    resample="day",
    aggregate=["max", "min"],
    smooth="3d",
    strip_height=16,
    title="New York's airports in 2013",
    value_title="Temperature (°F)",
)
