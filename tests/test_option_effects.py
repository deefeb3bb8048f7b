"""Every option of every builder and table function changes the result or is refused, in every mode.

The options come from the signatures, and their values and the modes from `option_cases.py`.
"""

import functools
import inspect
import json
import re
import warnings
from dataclasses import dataclass

import altair as alt
import pandas as pd
import pytest

import twotone_vl as tt
from tests.option_cases import FAMILIES, IMAGE, LINES, Either
from twotone_vl.options import options_of

# Switching off what the mode does not draw anyway gives what was asked for, and needs no warning.
ALREADY_OFF = {
    "two_tone_table: width": ["wrapped", "one wrapped"],  # a week of days fits in any width
    "two_tone: controls": ["brushed"],
    # These reach the button that clusters, but four series have the same order in most trees.
    **{f"two_tone: {option}": ["controls", "brushed"] for option in ("method", "metric")},
    **{f"color_lines: {name}": [mode for mode in LINES.modes if mode != "clustered"] for name in ("method", "metric")},
    "data_image: dendrograms": ["unclustered"],
    "data_image: summary": ["small"],
    "data_image: enlarge": [mode for mode in IMAGE.modes if mode != "small"],
    "contours: labels": ["no lines", "bands alone", "raster"],
    "contours: lines": ["raster"],
    "contours: hover": ["raster"],
}

FAMILY_OF = {function: family for family in FAMILIES for function in family.functions}


@dataclass(frozen=True)
class Result:
    content: str
    warnings: frozenset


def modes_of(function):
    """The modes of its family that a function has the options for."""
    return [
        mode for mode, added in FAMILY_OF[function].modes.items() if added.keys() <= {"args", *options_of(function)}
    ]


def call_of(function, mode):
    family = FAMILY_OF[function]
    call = family.base | family.modes[mode]
    return call["args"], {name: value for name, value in call.items() if name in options_of(function)}


def content_of(made):
    """All of a table, or all of a chart that is seen or that acts. The modes fix `name=`, which names selections."""
    if isinstance(made, pd.DataFrame):
        return made.to_csv()
    unseen = ("description", "usermeta")
    spec = json.loads(
        json.dumps(made.to_dict(validate=False)), object_hook=lambda d: {k: d[k] for k in d if k not in unseen}
    )
    return re.sub(r"\b(view|param)_[0-9a-f]+", r"\1", json.dumps(spec, sort_keys=True))


def run(function, args, options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", tt.TwoToneWarning)
        content = content_of(function(*args, **options))
    return Result(content, frozenset(str(warning.message) for warning in caught))


def effect(function, args, options, before, option, value):
    """'changes', 'refused' or 'dead'. A warning refuses an option only if it names it."""
    try:
        after = run(function, args, {**options, option: value})
    except tt.TwoToneError:
        return "refused"
    if after.content != before.content:
        return "changes"
    said = after.warnings if option in options else after.warnings - before.warnings
    return "refused" if any(re.search(rf"\b{option}=", text) for text in said) else "dead"


@functools.cache
def baseline(function, mode):
    result = run(function, *call_of(function, mode))
    assert run(function, *call_of(function, mode)) == result, "if two like calls differ, every option seems to work"
    return result


def effect_in(function, mode, option):
    args, options = call_of(function, mode)
    values = FAMILY_OF[function].values
    assert option in values, f"give {option}= a value in tests/option_cases.py"
    choices = values[option] if isinstance(values[option], Either) else [values[option]]
    present = repr(options.get(option, options_of(function)[option].default))
    effects = (
        effect(function, args, options, baseline(function, mode), option, v) for v in choices if repr(v) != present
    )
    return next((found for found in effects if found != "dead"), "dead")


CASES = {
    f"{function.__name__}: {option}": (function, option) for function in FAMILY_OF for option in options_of(function)
}


def effects_of(case):
    function, option = CASES[case]
    return {
        mode: effect_in(function, mode, option) for mode in modes_of(function) if mode not in ALREADY_OFF.get(case, [])
    }


@pytest.mark.parametrize("case", CASES)
def test_an_option_changes_the_result_or_is_refused(case):
    effects = effects_of(case)
    dead = [mode for mode, found in effects.items() if found == "dead"]
    assert not dead, f"it is ignored in silence in the modes {dead}"
    assert "changes" in effects.values(), "its value in option_cases.py is always refused"


def test_the_cases_are_complete_and_current():
    def makes_chart_or_table(function):
        returns = str(inspect.signature(function).return_annotation)
        return "Chart" in returns or "DataFrame" in returns

    functions = [value for name in tt.__all__ if inspect.isfunction(value := getattr(tt, name))]
    assert set(filter(makes_chart_or_table, functions)) - {tt.read_table, tt.from_spec} == set(FAMILY_OF)
    assert set(ALREADY_OFF) - set(CASES) == set()


def test_a_dead_option_is_found():
    def builder(*, title="", note="", told=False, other=False):
        if told or other:
            warnings.warn("told= has no effect.", tt.TwoToneWarning, stacklevel=1)
        return alt.Chart(title=title, description=note).mark_point()

    before = run(builder, [], {})
    effects = [effect(builder, [], {}, before, option, "a") for option in ("title", "note", "told", "other")]
    assert effects == ["changes", "dead", "refused", "dead"]
