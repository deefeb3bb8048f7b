"""Checking a palette

The rainbow's lightness rises and falls twice, and its greens run together, the more so with color blindness.
Viridis climbs steadily and keeps every rule.

Theme: Palettes
Figure: Color schemes and contours, section 1.1
Data: none
"""

import twotone_vl as tt

chart = tt.palettes.check("rainbow").chart() | tt.palettes.check("viridis").chart()
