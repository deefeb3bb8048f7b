"""The site's reference and the command's help, against the signatures."""

import inspect

import pytest
from click.testing import CliRunner

import twotone_vl as tt
from gallery.reference import as_markdown, entries
from twotone_vl.cli import main
from twotone_vl.option_topics import OTHER

ENTRIES = {entry.name: entry for entry in entries()}
FUNCTIONS = [name for name, entry in ENTRIES.items() if inspect.isfunction(entry.thing)]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_parameter_is_listed_once_with_its_default_and_help(name):
    entry = ENTRIES[name]
    shown = [parameter for topic in entry.topics.values() for parameter in topic]
    signature = inspect.signature(entry.thing).parameters
    assert sorted(parameter.name for parameter in shown) == sorted(signature)
    assert [one.name for one in shown if not one.help.strip() and f"`{one.name}`" not in entry.summary] == []
    assert OTHER not in entry.topics
    for parameter in shown:
        default = signature[parameter.name].default
        if default is inspect.Parameter.empty:
            assert parameter.default == ""
        elif parameter.default != "None":  # which also stands for a default that depends on the data
            assert eval(parameter.default, {}) == default
        else:
            assert default is None or isinstance(default, tt.options.DataDefault)


@pytest.mark.parametrize(
    ("name", "parameter", "default", "values"),
    [
        ("contour_table", "first_row", "'bottom'", "one of 'bottom', 'top'"),
        ("contour_table", "closed", "False", "True or False"),
        ("contour_cases", "x_scale", "'linear'", "one of 'linear', 'log'"),
    ],
)
def test_names_that_share_a_line_of_a_docstring_keep_their_own_types(name, parameter, default, values):
    shown = ENTRIES[name].parameters[parameter]
    assert (shown.default, shown.values) == (default, values)


def test_only_backticks_are_markup():
    assert as_markdown("    add '_r' to [a] * b, as `c_[d]`") == r"add '\_r' to \[a] \* b, as `c_[d]`"


@pytest.mark.parametrize("command", ["strips", "ribbon", "lines", "image", "contours", "weave"])
def test_help_lists_flags_by_topic(command):
    text = CliRunner().invoke(main, [command, "--help"]).stdout
    assert "\n  --width " in text.partition("\nLayout:")[2].partition("\n\n")[0]
    assert text.partition(f"\n{OTHER}:")[2].strip() == "-h, --help  Show this message and exit."
