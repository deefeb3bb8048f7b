"""A correlation matrix

Rows and columns have the same labels, so they get one scale and one order, and half of the matrix says it all. Murder,
violent crime, single parents and poverty rise together, and finishing high school goes against them. Stars mark
p-values under 0.05, 0.01 and 0.001, with no correction for making 15 tests.

Theme: Data images
Data: US Statistical Abstract
"""

from scipy import stats

import twotone_vl as tt

names = {
    "violent": "Violent crime",
    "murder": "Murder",
    "hs_grad": "High school",
    "poverty": "Poverty",
    "single": "Single parents",
    "urban": "Urban",
}
states = tt.read_table(tt.example_file("us_states_2009.csv"))[list(names)].rename(columns=names)
r = states.corr("spearman")
p = states.corr(lambda a, b: stats.spearmanr(a, b).pvalue)  # pandas puts 1 on the diagonal
stars = p.map(lambda value: "*" * sum(value < level for level in (0.05, 0.01, 0.001)))
chart = tt.data_image(
    r,
    levels=[-1, 1],
    triangle="lower",
    cell_labels=r.map(lambda value: f"{value:.2f}".replace("-", "−")) + stars,
    width=336,
    title="Six indicators across the US states, 2009",
    value_title="Spearman's correlation",
)
