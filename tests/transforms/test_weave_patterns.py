import numpy as np
import pytest
from PIL import Image
from skimage.filters import threshold_otsu

import twotone_vl as tt
from twotone_vl.data.grids.textures import BUILT_IN, read_texture
from twotone_vl.transforms.weave import segments as sg
from twotone_vl.transforms.weave.patterns import PatternOptions, noise, share_directions, stripes


def striped(angle, spacing, grit=0.0):
    """Stripes that run at an angle counterclockwise from the horizontal, as the image is seen."""
    down, right = np.indices((160, 160))
    across = right * np.sin(np.radians(angle)) + down * np.cos(np.radians(angle))
    return np.sin(2 * np.pi * across / spacing) + np.random.default_rng(0).normal(0, grit, down.shape)


@pytest.mark.parametrize("count", range(2, 7))
def test_procedural_patterns_share_the_area_equally(count):
    for parts in (noise(count, 2, 0), *(stripes(count, 3, angle) for angle in (0, 45, 90, 135))):
        assert np.bincount(parts.ravel()).tolist() == [parts.size / count] * count
    window = np.bincount(noise(count, 1, 0)[7:37, 11:41].ravel()) / 900
    np.testing.assert_allclose(window, 1 / count, atol=0.015)


def test_stripes_run_at_their_angle():
    for angle, (down, right) in {0: (0, 1), 45: (-1, 1), 90: (1, 0), 135: (1, 1)}.items():
        parts = stripes(3, 2, angle)
        assert np.array_equal(np.roll(parts, (down, right), (0, 1)), parts)


@pytest.mark.parametrize("count", range(2, 7))
def test_intensity_parts_are_equal_and_ordered(gallery_data, count):
    gray = read_texture(gallery_data / "brick.png").gray[:101, :103]
    parts = sg.by_intensity(gray, count, 0)
    assert np.ptp(np.bincount(parts.ravel(), minlength=count)) <= 1
    assert all(gray[parts == i].max() <= gray[parts == i + 1].min() for i in range(count - 1))


def test_ties_are_split_at_random_from_the_seed():
    first, again, other = (sg.by_intensity(np.zeros((40, 40)), 2, seed) for seed in (1, 1, 2))
    assert np.array_equal(first, again) and not np.array_equal(first, other)
    assert first[:20].mean() == pytest.approx(0.5, abs=0.06)


@pytest.mark.parametrize(("angle", "nearest"), [(0, 0), (45, 45), (90, 90), (135, 135), (12, 0), (57, 45), (170, 0)])
@pytest.mark.parametrize(("spacing", "grit"), [(4, 0), (9, 0.5), (24, 0.2)])
def test_stripes_get_their_orientation(angle, nearest, spacing, grit):
    found = sg.by_orientation(striped(angle, spacing, grit))
    assert 0.2 < (found != sg.BACKGROUND).mean() < 0.8
    assert (found[found != sg.BACKGROUND] == nearest).mean() >= 0.95


def test_four_patches_of_stripes_in_one_image():
    truth = np.kron([[0, 45], [135, 90]], np.ones((80, 80), dtype=int))
    gray = np.select([truth == angle for angle in sg.DIRECTIONS], [striped(angle, 8, 0.3) for angle in sg.DIRECTIONS])
    found = sg.by_orientation(gray)
    assert (found == truth)[found != sg.BACKGROUND].mean() >= 0.95


def test_small_blobs_go_and_near_ones_merge():
    mask = np.zeros((60, 60), dtype=bool)
    mask[5:8, 5:8] = mask[30:50, 10:28] = mask[30:50, 31:50] = True
    tidy = sg._tidy(mask, 16, "nearest")
    assert tidy[6, 6] == 0 and tidy[40, 29] > 0.99


def test_the_foreground_grows_from_the_threshold():
    waves = striped(90, 80)  # the threshold is near 0
    gray = waves.copy()
    gray[70:90, 54:67] = -0.1  # as light as the threads' flanks, but in a groove
    front = sg.find_foreground(gray, "light", 80)
    assert front[waves > 0.1].all() and front[:, 30:50][np.abs(waves[:, 30:50] + 0.08) < 0.01].all()
    assert not front[70:90, 54:67].any()
    assert not sg.find_foreground(gray, "dark", 80)[waves > 0.6].any()


@pytest.mark.parametrize("name", BUILT_IN)
def test_our_textures_divide_as_they_were_drawn(name):
    gray = read_texture(name).gray
    truth = np.kron(np.tile(BUILT_IN[name], (2, 2)), np.ones((48, 48), dtype=int))
    found = sg.by_orientation(gray, seamless=True)
    assert (found == truth)[found != sg.BACKGROUND].mean() >= 0.9


@pytest.mark.parametrize("name", BUILT_IN)
def test_subdivided_directions_carry_six_colors_in_every_repeat(name):
    parts = PatternOptions().tile(read_texture(name), [True] * 6, 1).parts
    for repeat in (parts[:24, :24], parts[24:, 24:]):
        assert np.bincount(repeat[repeat >= 0], minlength=6).min() > 0.05 * repeat.size


def test_variables_keep_their_direction_across_textures():
    assert share_directions(range(4), [90, 0, 45, 135]) == {90: [0], 0: [1], 45: [2], 135: [3]}
    assert share_directions(range(6), [90, 0]) == {90: [0, 2, 4], 0: [1, 3, 5]}
    assert share_directions([1, 3], [90, 0]) == {90: [3], 0: [1]}


def test_brick_joints_are_vertical_and_horizontal(gallery_data):
    gray = read_texture(gallery_data / "brick.png").gray
    found = sg.by_orientation(gray)
    assert set(np.unique(found)) == {sg.BACKGROUND, 0, 90}
    assert (found == 90).sum() > 2 * (found == 0).sum()
    assert ((found != sg.BACKGROUND) == (gray > threshold_otsu(gray))).mean() > 0.93


def test_fabric_has_both_warp_and_weft(reference_data):
    found = sg.by_orientation(read_texture(reference_data / "fabric.png").gray)
    assert min((found == 0).mean(), (found == 90).mean()) > 0.25


@pytest.mark.parametrize("mode", ["L", "RGB", "RGBA", "P", "I;16"])
def test_images_of_any_mode_become_the_same_grays(tmp_path, mode):
    ramp = np.tile(np.arange(0, 256, 51, dtype=np.uint8).repeat(2), (12, 1))
    image = Image.fromarray(ramp.astype(np.uint16) * 257) if mode == "I;16" else Image.fromarray(ramp).convert(mode)
    image.save(tmp_path / "t.png")
    np.testing.assert_allclose(read_texture(tmp_path / "t.png").gray, ramp / 255)


def test_bad_textures(tmp_path, gallery_data):
    (tmp_path / "cut.png").write_bytes((gallery_data / "brick.png").read_bytes()[:3000])
    Image.new("1", (8000, 8000)).save(tmp_path / "huge.png")
    for source, message in [
        ("baskett", "No such file.*'basket'"),
        (tmp_path / "cut.png", "not a whole image"),
        (tmp_path / "huge.png", "more than 50,000,000 pixels"),
        (np.ones((4, 40)), "at least 8 x 8"),
        (np.full((9, 9), np.nan), "2-D array"),
    ]:
        with pytest.raises(tt.TwoToneError, match=message):
            read_texture(source)
