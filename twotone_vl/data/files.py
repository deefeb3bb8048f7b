"""Tables from files."""

import os

import pandas as pd

from twotone_vl.errors import TwoToneError


def read_table(path: str | os.PathLike[str]) -> pd.DataFrame:
    """Read a CSV file.

    Parameters
    ----------
    path
        The file.
    """
    try:
        with open(path, "rb") as file:
            return pd.read_csv(file, keep_default_na=False, na_values=[""])
    except OSError as error:
        raise TwoToneError(f"Cannot read {path}: {error.strerror}.") from error
    except ValueError as error:
        raise TwoToneError(f"Cannot read {path} as UTF-8 CSV: {error}") from error
