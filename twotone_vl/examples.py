"""The data files that the examples and the manual read."""

from pathlib import Path

from twotone_vl.errors import unknown

_PACKAGE = Path(__file__).resolve().parent


def example_folder() -> Path:
    """A wheel has a copy of gallery/data, which a clone reads in place."""
    shipped = _PACKAGE / "example_data"
    return shipped if shipped.is_dir() else _PACKAGE.parent / "gallery/data"


def example_names() -> list[str]:
    return sorted(path.name for path in example_folder().iterdir() if not path.name.startswith("."))


def example_file(name: str) -> Path:
    """The path of an example data file, which is installed with the package.

    The file 'README.md' lists them all, with their publishers and terms.

    Parameters
    ----------
    name
        The file's name, such as 'world_fertility.csv'.

    Returns
    -------
    pathlib.Path

    Examples
    --------
    >>> import twotone_vl as tt
    >>> len(tt.read_table(tt.example_file("us_states_2009.csv")))
    51
    """
    if str(name) not in example_names():
        raise unknown("example file", str(name), example_names())
    return example_folder() / name
