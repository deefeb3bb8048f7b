"""Six orders of magnitude in LogLuv

The doses that stop these bacteria run from 0.001 to 870. On a linear scale, on the left, most cells look the same.
LogLuv luminance keeps them apart, and the exposure slider moves the finest steps to the low or the high doses.

Theme: Data images
Figure: Data images in HSV and LogLuv, figure 4
Data: Will Burtin (1951), by way of vega_datasets
"""

from vega_datasets import local_data

import twotone_vl as tt

doses = tt.read_table(local_data.burtin.filepath).rename(columns={"Gram_Staining": "Gram stain"})
options = {
    "label": "Bacteria",
    "columns": ["Penicillin", "Streptomycin", "Neomycin"],
    "attributes": "Gram stain",
    "scale_by": "all",
    "sort": "Penicillin",
    "sort_columns": "input",
    "width": 240,
    "value_title": "Minimum inhibitory concentration (µg/ml)",
}
linear = tt.data_image(doses, scale="range", palette="logluv", title="Linear", **options)
chart = linear | tt.data_image(doses, scale="logluv", title="LogLuv", **options)
