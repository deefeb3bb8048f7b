"""Strips as a Vega-Lite mark

A declarative spec names the mark, and may layer it with Vega-Lite's own. Here a rule marks the hour in which
Newark first reached 100 °F. As a JSON file, a spec also works with `twotone-vl render`.

Theme: Strips
Data: nycflights13 (CC0)
"""

import twotone_vl as tt

weather = tt.read_table(tt.example_file("nyc_weather_hourly_2013.csv")).query("'2013-07-08' <= time < '2013-07-29'")
chart = tt.from_spec(
    {
        "title": {"text": "The heat wave of July 2013", "anchor": "start"},
        "encoding": {"x": {"field": "time", "type": "temporal"}},
        "layer": [
            {
                "data": {"values": weather[["station", "time", "temp_f"]].to_csv(index=False)},
                "mark": {"type": "twotone", "strip_height": 24, "levels": 4},
                "encoding": {"y": {"field": "temp_f", "title": "Temperature (°F)"}, "series": {"field": "station"}},
            },
            {"data": {"values": [{"time": "2013-07-18T14:30"}]}, "mark": {"type": "rule", "color": "#00c8ff"}},
        ],
    }
)
