"""Five variables on one map

The texture says whether most of a state's people live in urban areas. Four hues say which indicators are above the
median of the states. Mississippi has poverty, murder and single parents; Louisiana, next to it, has all four.

Theme: Weaving
Figure: Shenas and Interrante (2005), figure 6
Data: US Statistical Abstract (public domain); boundaries from the US Census Bureau
"""

import twotone_vl as tt

states = tt.read_table(tt.example_file("us_states_2009.csv"))
states["People"] = (states["urban"] > 50).map({True: "mostly urban", False: "mostly not"})
titles = {
    "poverty": "In poverty (%)",
    "murder": "Murders per 100,000",
    "single": "Single parents (%)",
    "violent": "Violent crimes per 100,000",
}
chart = tt.weave(
    tt.example_file("us-states-10m.json"),
    states,
    key="fips",
    variables=list(titles),
    threshold="median",
    texture_by="People",
    texture={"mostly urban": "parquet", "mostly not": "basket"},
    unmatched="hide",
    enlarge=True,
    width=1100,
    title="The United States in 2009",
    value_title=titles,
)
