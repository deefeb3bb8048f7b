"""Programs written against a release find its functions, options, flags and columns."""

import copy
import json
from typing import Annotated, Literal

import pytest

from tests.release.surface import RELEASES, describe, losses, public, refused
from twotone_vl.options import Range

SURFACES = {release: json.loads((folder / "surface.json").read_text()) for release, folder in RELEASES.items()}
FROZEN = SURFACES["first"]

pytestmark = pytest.mark.filterwarnings("ignore::twotone_vl.TwoToneWarning")


@pytest.fixture(scope="module")
def current():
    return describe()


@pytest.mark.parametrize("section", ["names", "signatures", "commands", "tables"])
@pytest.mark.parametrize("release", RELEASES)
def test_nothing_is_lost(release, section, current):
    assert losses(SURFACES[release][section], current[section]) == []


@pytest.mark.parametrize("release", RELEASES)
def test_every_value_is_still_accepted(release):
    assert refused(SURFACES[release]["accepts"], public()) == []


OPTIONAL = {"by name": True, "position": None, "default": "None"}


@pytest.mark.parametrize(
    ("path", "value", "loss"),
    [
        ("names/palettes.greyscale", None, "gone"),
        ("names/TwoToneError", ["TwoToneError", "Exception", "BaseException", "object"], "ValueError is gone"),
        ("signatures/two_tone/wrap", None, "gone"),
        ("signatures/two_tone/sort/default", "'name'", "'input' became 'name'"),
        ("signatures/two_tone/sort/default", "required", "'input' became required"),
        ("signatures/two_tone/data/by name", False, "True became False"),
        ("signatures/weave/shapes/position", 1, "0 became 1"),
        ("signatures/two_tone/more", {**OPTIONAL, "default": "required"}, "new and required"),
        ("commands/ribbon", None, "gone"),
        ("commands/strips/--no-legend", None, "gone"),
        ("commands/strips/--cursor/values", 1, "0 became 1"),
        ("commands/strips/--x/required", True, "False became True"),
        ("tables/strips/value", None, "gone"),
        ("tables/strips/value", "float32", "float64 became float32"),
        ("signatures/two_tone/more", OPTIONAL, None),
        ("signatures/two_tone_ribbon/x/default", "None", None),
        ("commands/ribbon/--x/required", False, None),
        ("tables/strips/more", "int64", None),
    ],
)
def test_a_break_is_caught_and_an_addition_is_not(path, value, loss):
    changed = place = copy.deepcopy(FROZEN)
    *parents, last = path.split("/")
    for key in parents:
        place = place[key]
    if value is None:
        del place[last]
    else:
        place[last] = value
    assert losses(FROZEN, changed) == ([f"/{path}: {loss}"] if loss else [])


def test_a_narrower_option_is_caught():
    def narrower(negative: Literal["mirror", "fold"], gap: Annotated[int, Range(0, 50)] | None): ...

    accepts = {key: FROZEN["accepts"][key] for key in ("two_tone(negative)", "two_tone(gap)")}
    assert refused(accepts, {"two_tone": narrower}) == ["two_tone(negative): 'hang'", "two_tone(gap): 100"]
