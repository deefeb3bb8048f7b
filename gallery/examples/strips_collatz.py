"""The 3x + 1 problem

Halve an even number; triple an odd one and add 1. Each strip follows one odd start until it reaches 1. Most of the
long ones end in the same pattern as 27, because they join its path, and neighbors such as 343, 345 and 347 often
take equally long.

Theme: Scales
Figure: Saito et al. (2005), figure 11
Data: computed
"""

import pandas as pd

import twotone_vl as tt


def terms(number):
    yield number
    while number > 1:
        number = 3 * number + 1 if number % 2 else number // 2
        yield number


paths = pd.DataFrame(
    [(start, step, term) for start in range(3, 512, 2) for step, term in enumerate(terms(start))],
    columns=["start", "step", "term"],
)
chart = tt.two_tone(paths, x="step", y="term", series="start", scale="log", width=288, title="3x + 1, from 3 to 511")
