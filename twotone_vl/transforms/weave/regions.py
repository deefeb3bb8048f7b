"""What a weave is painted on: the regions of a map, or the cells of a grid."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.field_values import field_values
from twotone_vl.data.tables.fields import LABEL, Field, read_field
from twotone_vl.data.tables.frames import MISSING_NAME, Floats, Ints, to_name
from twotone_vl.errors import TwoToneError

MAX_VARIABLES = 6


@dataclass(frozen=True)
class Categories:
    """Each row's or region's place among the `names` of the column that chooses textures, if there is one."""

    codes: Ints
    names: Sequence[str]
    column: str | None = None
    title: str = ""

    @classmethod
    def none(cls, count: int) -> "Categories":
        return cls(np.zeros(count, dtype=int), [""])

    @classmethod
    def read(cls, frame: pd.DataFrame, texture_by: Any) -> "Categories":
        """The names are in a categorical's own order or else sorted, with the missing ones last."""
        if texture_by is None:
            return cls.none(len(frame))
        field = read_field(texture_by, frame, "texture_by", LABEL | {"sort"})
        codes, distinct = pd.factorize(field_values(frame, field), sort=True)
        names = [*map(to_name, distinct), *[MISSING_NAME] * bool((codes < 0).any())]
        return cls(np.where(codes < 0, len(distinct), codes), names, str(field.column), field.titled(str(field.column)))


@dataclass(frozen=True)
class Regions:
    """`owner[row, column]` is each pixel's region, or -1. Each region has a value of each field, and a category."""

    owner: Ints
    fields: list[Field]
    titles: list[str]
    values: list[Floats]
    categories: Categories

    @property
    def has_data(self) -> Any:
        return ~np.isnan(self.values).all(axis=0)


def name_variables(fields: Sequence[Field]) -> list[Field]:
    """The fields, each with its name in options as its `column`. Aggregates of one column go by their titles."""
    columns = [str(field.column) for field in fields]
    names = [f.default_title if f.column is None or columns.count(str(f.column)) > 1 else str(f.column) for f in fields]
    if not 2 <= len(names) <= MAX_VARIABLES or len(set(names)) < len(names):
        raise TwoToneError(f"variables= takes 2 to {MAX_VARIABLES} different columns, not {names}.")
    return [replace(field, column=name) for field, name in zip(fields, names, strict=True)]
