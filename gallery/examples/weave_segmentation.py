"""Two ways to divide a texture

Each row has a gray texture, its division by intensity into parts of equal area, and its division by orientation.
Intensity colors the grooves and ridges alike in every direction. Orientation gives each direction a hue: on the wall,
the long joints are blue and the short ones red.

Theme: Weaving
Figure: Shenas and Interrante (2005), figure 2
Data: brick.png from scikit-image (CC0); the other textures are ours
"""

import altair as alt

import twotone_vl as tt


def swatch(texture, count, pattern, size):
    """A square in which every variable is present or, with no pattern, absent."""
    square = {"type": "Polygon", "coordinates": [[(0, 0), (1, 0), (1, 1), (0, 1)]]}
    present = dict.fromkeys("abcd"[:count], pattern is not None)
    return tt.weave(
        {"type": "Feature", "geometry": square, "properties": present},
        variables=list(present),
        projection="identity",
        texture=texture,
        texture_size=size,
        pattern=pattern or "intensity",
        width=220,
        legend=False,
        title=f"By {pattern}" if pattern else "Gray",
    )


TEXTURES = [("parquet", 4, 144), ("basket", 2, 144), (tt.example_file("brick.png"), 2, 320)]
chart = alt.vconcat(
    *(
        alt.hconcat(*(swatch(texture, count, pattern, size) for pattern in (None, "intensity", "orientation")))
        for texture, count, size in TEXTURES
    )
)
