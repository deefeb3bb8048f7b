"""A direction for each trait

Blue follows the vertical threads and red the horizontal ones in both textures. Kansas has those two traits and
Nebraska only the blue, on a texture of two directions. The other states have a texture of four, whose diagonals carry
two more traits. In Oklahoma all four hues meet, while Missouri has only the red and Iowa has none.

Theme: Weaving
Figure: Shenas and Interrante (2005), figures 4 and 5
Data: made-up traits; boundaries from the US Census Bureau
"""

import pandas as pd

import twotone_vl as tt

traits = pd.DataFrame(
    [
        ("Kansas", "Trait 1", True, True, False, False),
        ("Nebraska", "Trait 1", True, False, False, False),
        ("Colorado", "Trait 2", True, False, True, False),
        ("New Mexico", "Trait 2", False, False, True, True),
        ("Oklahoma", "Trait 2", True, True, True, True),
        ("Missouri", "Trait 2", False, True, False, False),
        ("Arkansas", "Trait 2", False, True, False, True),
        ("Iowa", "Trait 2", False, False, False, False),
    ],
    columns=["state", "Texture", "Trait 3", "Trait 4", "Trait 5", "Trait 6"],
)
chart = tt.weave(
    tt.example_file("us-states-10m.json"),
    traits,
    key="state",
    variables=["Trait 3", "Trait 4", "Trait 5", "Trait 6"],
    texture_by="Texture",
    unmatched="hide",
)
