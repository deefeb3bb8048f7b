"""The names of a lazy table's columns inside its engine.

Through narwhals, DuckDB and Spark take a dot or a quote in a name for SQL, and Polars takes `*` and `^v$` for
patterns. So in a query, characters of private use stand for them.
"""

from typing import Any

import narwhals as nw

_AWKWARD, _STAND_INS = '."`*^', "\uf8f0\uf8f1\uf8f2\uf8f3\uf8f4"
_THERE, _BACK = str.maketrans(_AWKWARD, _STAND_INS), str.maketrans(_STAND_INS, _AWKWARD)


def in_engine(name: object) -> str:
    return str(name).translate(_THERE)


def from_engine(name: str) -> str:
    return name.translate(_BACK)


def col(name: object) -> nw.Expr:
    """A column of a frame from `with_engine_names`, by the user's name for it."""
    return nw.col(in_engine(name))


def with_engine_names(frame: nw.LazyFrame[Any]) -> nw.LazyFrame[Any]:
    own = frame.collect_schema().names()
    if (names := list(map(in_engine, own))) == own:
        return frame
    if frame.implementation.is_duckdb():
        return nw.from_native(frame.to_native().project(", ".join(f'#{i} AS "{n}"' for i, n in enumerate(names, 1))))
    if frame.implementation.is_spark_like():
        return nw.from_native(frame.to_native().toDF(*names))
    return frame.rename(dict(zip(own, names, strict=True)))
