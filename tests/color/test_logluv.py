import json
import subprocess

import numpy as np
import pandas as pd
import pytest
from coloraide import Color

import twotone_vl as tt
from tests.libtiff import read_xyz, require_libtiff
from twotone_vl.palettes import decode_logluv, encode_logluv, tone_map


@pytest.mark.parametrize(
    ("luminance", "high"),
    [(1, 0x4000), (2, 0x4100), (0.5, 0x3F00), (3, 0x4195), (-1, 0xC000), (0, 0), (1e-30, 0), (1e30, 0x7FFF)],
)
def test_the_bits_are_larsons(luminance, high):
    assert encode_logluv(luminance, 0.2, 0.5) == high << 16 | 82 << 8 | 205


def test_the_round_trip():
    random = np.random.default_rng(1)
    luminance = 10 ** random.uniform(-19, 19, 50_000) * random.choice([-1, 1], 50_000)
    u, v = random.uniform(0, 0.62, (2, 50_000))
    back = decode_logluv(encode_logluv(luminance, u, v))
    assert np.abs(back[0] / luminance - 1).max() < 0.0014
    assert np.abs(np.array(back[1:]) - [u, v]).max() <= 0.5 / 410
    np.testing.assert_array_equal(decode_logluv(encode_logluv([0, np.nan, -1e-30]))[0], [0, np.nan, 0])


@pytest.mark.parametrize("tint", [(0.262, 0.528), (0.175, 0.2), (0.45, 0.52)])
def test_tone_mapping_keeps_lightness_whatever_the_hue(tint):
    luminance = np.geomspace(1e-4, 1, 5)
    gray, tinted = ([Color("srgb", c).get("lab-d65.l") for c in tone_map(luminance, *uv)] for uv in ((), tint))
    assert tinted == pytest.approx(gray, abs=0.01)
    assert gray[2] == pytest.approx(50, abs=0.01) and np.diff(gray).min() > 14


def test_tone_mapping_keeps_a_chromaticity_that_fits_and_a_stop_doubles():
    assert Color("srgb", tone_map(0.01, 0.23, 0.5)).uv() == pytest.approx([0.23, 0.5])
    assert tone_map(0.01, exposure=2) == pytest.approx(tone_map(0.04))
    assert tone_map([0, -1, np.nan]).max() == 0


@pytest.mark.parametrize("width", [1, 127, 128, 300])
def test_libtiff_decodes_the_values(tmp_path, width):
    values = 10 ** np.random.default_rng(width).uniform(-3, 5, (7, width))
    frame = pd.DataFrame(values, index=list("abcdefé")).add_prefix("v")
    tt.save_logluv(frame, tmp_path / "a.tif", chromaticity=[0.18, 0.42])
    xyz, description = read_xyz(tmp_path / "a.tif")
    about = json.loads(description)
    assert xyz[..., 1] * about["peaks"] == pytest.approx(frame.loc[about["rows"], about["columns"]].values, rel=0.0014)
    assert about["rows"] == list(tt.data_image_table(frame, scale="logluv").sort_values("row_order").row.unique())
    uv = xyz[..., :2] * [4, 9] / (xyz @ [1, 15, 3])[..., None]
    assert np.abs(uv - [0.18, 0.42]).max() <= 0.5001 / 410


def test_libtiffs_tools_accept_the_file(tmp_path):
    require_libtiff()
    path, copy = tmp_path / "a.tiff", tmp_path / "b.tiff"
    tt.save_logluv({"a": [0, None, 0.01, 100]}, path, sort="input", cell_size=3)
    info = subprocess.run(["tiffinfo", "-D", path], capture_output=True, text=True, check=True)
    assert "SGILog" in info.stdout and "CIE Log2(L) (u',v')" in info.stdout and not info.stderr
    subprocess.run(["tiff2rgba", path, copy], check=True)
    assert read_xyz(path)[0][..., 1] == pytest.approx(np.kron([[0], [0], [1e-4], [1]], np.ones((3, 3))), rel=0.0014)


def test_bad_input_leaves_the_file_alone(tmp_path):
    path = tmp_path / "a.tif"
    path.write_text("old")
    for call, message in [
        (lambda: tt.save_logluv({"a": [-1, 1]}, path), "negative"),
        (lambda: tt.save_logluv(np.ones((40, 40)), path, cell_size=200), "smaller cell_size"),
        (lambda: tt.save_logluv({"a": [1]}, tmp_path / "a.png"), r"\.tif"),
        (lambda: encode_logluv(1, 0.7, 0.5), "0.624"),
        (lambda: encode_logluv("bright"), "numbers"),
        (lambda: decode_logluv(1.5), "whole numbers"),
    ]:
        with pytest.raises(tt.TwoToneError, match=message):
            call()
    assert path.read_text() == "old"
