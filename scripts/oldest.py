"""Print pip's constraints for the lowest versions that pyproject.toml allows a user."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in (*project["dependencies"], *extras["big"], *extras["netcdf"], *extras["notebook"]):
    bound = re.match(r"([\w-]+)>=([\w.]+)", requirement)
    if bound is None:
        raise SystemExit(f"Give {requirement!r} a lower bound in pyproject.toml.")
    print(f"{bound[1]}=={bound[2]}")
