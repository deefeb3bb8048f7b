"""Three indicators, woven by stripes

Each stripe's strength places a state in a quarter of the states. Poverty and murder are strong together across most
of the South, where fewer finished high school; in Wyoming and Minnesota only the gold of schooling is strong.

Theme: Weaving
Figure: Shenas and Interrante (2005), figure 1
Data: US Statistical Abstract (public domain); boundaries from the US Census Bureau
"""

import twotone_vl as tt

states = tt.read_table(tt.example_file("us_states_2009.csv"))
titles = {"poverty": "In poverty (%)", "murder": "Murders per 100,000", "hs_grad": "Finished high school (%)"}
chart = tt.weave(
    tt.example_file("us-states-10m.json"),
    states,
    key="fips",
    variables=list(titles),
    breaks="quantile",
    pattern="stripes",
    unmatched="hide",
    enlarge=True,
    title="The United States in 2009",
    value_title=titles,
)
