"""A second table that says more of a data image's columns or cells, matched to them by name."""

import os
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import to_name, to_pandas
from twotone_vl.errors import TwoToneError, listing, plural
from twotone_vl.files import read_table


def read_option_table(given: Any, option: str) -> pd.DataFrame:
    """The table or the file that an option was given. Any error names the option."""
    if isinstance(given, str) and not re.search(r"[./\\]", given):
        raise TwoToneError(f"{option}= must be a table, or a file with an extension, not {given!r}.")
    try:
        return read_table(given) if isinstance(given, str | os.PathLike) else to_pandas(given)
    except TwoToneError as error:
        raise TwoToneError(f"{option}= cannot be used. {error}") from error


def read_side_table(given: Any, names: Sequence[str], option: str, noun: str) -> pd.DataFrame:
    """A table or a file with a row for each of `names`, in their order.

    The names are in its index or in any one column, which is left out. It may have further rows.
    """
    frame = read_option_table(given, option)
    choices = {-1: frame.index} | {i: frame.iloc[:, i] for i in range(frame.shape[1]) if i < 1 or _is_text(frame, i)}
    labels = {i: [to_name(item) for item in choice] for i, choice in choices.items()}
    best = max(labels, key=lambda i: len(set(names).intersection(labels[i])))
    rest = frame.iloc[:, [i for i in range(frame.shape[1]) if i != best]]
    return rest.iloc[match(labels[best], names, option, noun)].reset_index(drop=True)


def read_cell_table(given: Any, names: Sequence[str], variables: Sequence[str], option: str) -> pd.DataFrame:
    """A table with a cell for each row and variable, by name. An array, which has no names, is taken as it stands."""
    if isinstance(given, np.ndarray) or (isinstance(given, list) and given and isinstance(given[0], list)):
        frame = read_option_table(given, option)
        if frame.shape != (len(names), len(variables)):
            raise TwoToneError(
                f"{option}= has {frame.shape[0]:,} x {frame.shape[1]:,} cells, and the image has "
                f"{len(names):,} x {len(variables):,}. Give a table with the image's labels, or an array of its shape."
            )
        return frame
    frame = read_side_table(given, names, option, "row")
    return frame.iloc[:, match([to_name(name) for name in frame.columns], variables, option, "variable")]


def match(labels: Sequence[str], names: Sequence[str], option: str, noun: str) -> list[int]:
    """The place of each name among the labels."""
    if list(labels) == list(names):
        return list(range(len(names)))
    places, wanted = {label: i for i, label in enumerate(labels)}, set(names)
    if absent := [name for name in dict.fromkeys(names) if name not in places]:
        spare = [label for label in places if label not in wanted]
        raise TwoToneError(
            f"{option}= has nothing for {plural(len(absent), noun)}: {listing(absent, 8)}. "
            + (f"It has {listing(spare, 8)}, which the image has not. " if spare else "")
            + f"Give it the name of every {noun}."
        )
    if repeated := [label for i, label in enumerate(labels) if places[label] != i and label in wanted]:
        raise TwoToneError(f"{option}= has {listing(dict.fromkeys(repeated), 8)} more than once. Keep one of each.")
    return [places[name] for name in names]


def _is_text(frame: pd.DataFrame, column: int) -> bool:
    return frame.dtypes.iloc[column].kind not in "fb"
