"""Too fast to read

Squeezed to one pixel for every eight hours, day and night alternate faster than the eye can follow. Python warns of
such a chart, and this example silences that warning. The daily maximum, below, keeps the weather and drops the
flicker.

Theme: Strips
Figure: Saito et al. (2005), figure 5
Data: nycflights13 (CC0)
"""

import warnings

import twotone_vl as tt

weather = tt.read_table(tt.example_file("nyc_weather_hourly_2013.csv"))
options = {"x": "time", "y": "temp_f", "series": "station", "levels": range(10, 111, 10), "width": 1095}
with warnings.catch_warnings(action="ignore", category=tt.TwoToneWarning):
    restless = tt.two_tone(weather, resample="8h", value_title="Temperature (°F)", **options)
chart = restless & tt.two_tone(weather, resample="day", aggregate="max", legend=False, **options)
