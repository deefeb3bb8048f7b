"""Series in groups

Are flights from New York equally late to all parts of the country? June, July and December are bad nearly everywhere,
but the West has the mildest year. Click a month, or the latitudes, to sort within each region.

Theme: Strips
Data: nycflights13 (CC0); the regions are those of the US Census Bureau
"""

import twotone_vl as tt

REGIONS = {
    "Northeast": "BOS BTV BUF MHT PHL PIT PWM ROC SYR",
    "Midwest": "CAK CLE CMH DAY DSM DTW GRR IND MCI MDW MKE MSN MSP OMA ORD STL",
    "West": "DEN HNL LAS LAX LGB PDX PHX SAN SEA SFO SLC SNA",
}
region_of = {airport: region for region, airports in REGIONS.items() for airport in airports.split()}
airports = tt.read_table(tt.example_file("nyc_arrival_delay_by_airport.csv"))
chart = tt.two_tone(
    airports.assign(region=airports.airport.map(region_of).fillna("South")),
    series="airport",
    group_by="region",
    attributes="latitude",
    detail="name",
    sort="mean",
    reverse=True,
    controls=True,
    width=540,
    title="Flights from New York in 2013, by destination",
    value_title="Mean arrival delay (minutes)",
)
