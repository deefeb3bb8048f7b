"""A clustered table

Six indicators put the states into three groups, and the District of Columbia into one of its own. The histograms
and figures under the columns give back the units that scaling took away. Click a variable to sort by it.

Theme: Data images
Figure: Data images in HSV and LogLuv, discussion
Data: US Statistical Abstract
"""

import twotone_vl as tt

names = {
    "violent": "Violent crimes per 100,000",
    "murder": "Murders per 100,000",
    "hs_grad": "Finished high school (%)",
    "poverty": "In poverty (%)",
    "single": "Single parents (%)",
    "urban": "Urban (%)",
}
states = tt.read_table(tt.example_file("us_states_2009.csv")).rename(columns=names)
chart = tt.data_image(
    states, label="state", columns=list(names.values()), groups=4, width=432, title="The United States in 2009"
)
