"""A fault in Tennessee, at many heights

Round isovalues divide the terrain into bands. Two straight ridges meet near the center, and the land to their lower
right lies low, mostly under 400 m. The mountains to the lower left rise past 1,000 m.

Theme: Contours
Figure: Color schemes and contours, section 4
Data: Matplotlib's sample elevation model of the Jacksboro fault
"""

import twotone_vl as tt

heights = tt.read_table(tt.example_file("jacksboro_elevation_m.csv"))
chart = tt.contours(heights, first_row="top", palette="clay", width=700, title="Jacksboro", value_title="Height (m)")
