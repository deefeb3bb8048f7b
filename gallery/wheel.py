"""The package as a wheel, which the site offers for download."""

from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from gallery.catalog import ROOT


def build_wheel(folder: Path) -> Path:
    (built,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    return Path(built)
