"""Wind direction

On a circular scale, 359° and 1° look alike. Winter is blue and yellow, with wind from the north and west. In
summer the red of the sea breeze returns on most afternoons.

Theme: Scales
Figure: Saito et al. (2005), figure 9
Data: nycflights13 (CC0)
"""

import twotone_vl as tt

weather = tt.read_table(tt.example_file("nyc_weather_hourly_2013.csv"))
jfk = weather.query("station == 'JFK'")
jfk = jfk.assign(direction=jfk.wind_dir_deg.where(jfk.wind_speed_mph > 0))  # a calm has no direction
chart = tt.two_tone(
    jfk,
    x="time",
    y="direction",
    wrap="week",
    scale="circular",
    title="Wind at JFK in 2013",
    value_title="Wind from",
)
