"""Reading `sort=` and the options beside it, for the rows of any chart and the columns of a data image."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, Ints, to_name
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.options import Moment, Range, filled, is_list
from twotone_vl.transforms.rows.clustering import Clustering, Tree, read_linkage
from twotone_vl.transforms.rows.distances import from_row, unusualness
from twotone_vl.transforms.rows.groups import RowGroups
from twotone_vl.transforms.rows.order import SORT_WORDS, STATISTICS, SortKey, name_key, rank

RowName = str | float | Moment | Sequence[Any]  # a name of several columns may be given as its parts
Collapse = Literal["mean", "median", "min", "max", "sum"]
Groups = Annotated[int, Range(2, 40)]
Quantiles = Sequence[Annotated[float, Range(0, 1)]]


@dataclass(frozen=True)
class Ordering:
    """The options for the order of the rows, and for those that are brushed at first, under their public names.

    Once `collapse` has made a row of each group, `collapsed` has those groups.
    """

    sort: Any
    clustering: Clustering = field(default_factory=Clustering)
    groups: int | None = None
    linkage: Any = None
    reverse: bool = False
    like: Any = None
    sort_range: Sequence[Any] | None = None
    brush: Quantiles | None = None
    brush_series: Sequence[Any] | None = None
    brush_sort: Any = None
    collapse: Collapse | None = None
    collapsed: RowGroups | None = None

    @classmethod
    def of(cls, arguments: Mapping[str, Any], usual_sort: str) -> "Ordering":
        """From the arguments of a function whose default order is `usual_sort`."""
        ordering = filled(cls, arguments, clustering=filled(Clustering, arguments))
        if ordering.like is not None and (is_list(ordering.sort) or ordering.sort != usual_sort):
            raise TwoToneError("like= gives the order of the rows, and so does sort=. Keep one.")
        if ordering.groups and arguments["group_by"] is not None:
            raise two_kinds_of_groups("groups", "group_by", "rows")
        if ordering.collapse and not ordering.groups and arguments["group_by"] is None:
            raise TwoToneError("collapse= draws a row for each group. Make the groups with group_by= or groups=.")
        return ordering

    def after_collapse(self, groups: RowGroups) -> "Ordering":
        """The options for the rows that stand for these groups."""
        return replace(self, groups=None, linkage=None, collapsed=groups)


def two_kinds_of_groups(cut: str, group_by: str, noun: str) -> TwoToneError:
    return TwoToneError(f"{cut}= needs one tree of all {noun}, and {group_by}= parts them. Keep one.")


@dataclass(frozen=True)
class Policy:
    """Where charts differ in the meaning of their options, which programs rely on.

    `own_words` mean our word even if a value of x, or a column of an image, has that name. With `whole_lists`,
    reversing a list also reverses the rows that it does not name, which otherwise stay last. With `cut_groups`, the
    cut of `groups=` parts the rows in every order, and otherwise only while they are clustered. Messages call
    one of them a `row`.
    """

    own_words: tuple[str, ...] = ()
    whole_lists: bool = False
    cut_groups: bool = True
    row: str = "row"


class Sortable(ABC):
    """Things to sort, which messages call `noun`. `keys` has a column for each part of their `names`.

    `used` collects those of the options method, metric and sort_range that have had an effect so far.
    """

    def __init__(
        self,
        noun: str,
        keys: pd.DataFrame,
        names: list[str],
        group_by: RowGroups | None,
        ordering: Ordering,
        policy: Policy,
    ) -> None:
        self.noun, self.keys, self.names, self.group_by = noun, keys, names, group_by
        self.ordering, self.policy = ordering, policy
        self.used: set[str] = set()
        self._word_keys: dict[str, Floats] = {}

    @abstractmethod
    def statistic(self, name: str) -> Floats:
        """One of `STATISTICS` for each."""

    @abstractmethod
    def points(self) -> Floats:
        """A row of numbers for each, as it is drawn."""

    @abstractmethod
    def named_key(self, sort: Any, option: str) -> SortKey | None:
        """The key for a name that the data has. None for one of `SORT_WORDS`; any other name is an error."""

    def option(self, name: str) -> str:
        """What an option for the rows is called for these."""
        return name if self.noun != "columns" else "sort_columns" if name == "sort" else f"column_{name}"

    def opening_key(self) -> SortKey:
        """The key of `like=` or `sort=`."""
        if (like := self.ordering.like) is None:
            return self.sort_key(self.ordering.sort, self.option("sort"))
        self.used |= {"metric", "sort_range"}
        points, row = self.points(), self.numbers([tuple(like) if is_list(like) else like], "like")[0]
        if np.isnan(points[row]).all():
            raise TwoToneError(f"like={self.names[row]!r} has no values to compare. Name another row.")
        key = from_row(points[row], points, self.ordering.clustering.metric)
        key[row] = -1
        return SortKey(f"likeness to {self.names[row]}", key)

    def sort_key(self, sort: Any, option: str = "sort") -> SortKey:
        """The key for a list of names, a name that the data has, or a word."""
        if is_list(sort):
            listed = {self.names[row]: place for place, row in enumerate(self.numbers(sort, option))}
            key = np.array([listed.get(name, np.nan) for name in self.names], dtype=float)
            return SortKey("list", rank(key).astype(float) if self.policy.whole_lists else key)
        if named := self.named_key(sort, option):
            return named
        word = "cluster" if sort == "similarity" else sort
        return SortKey(word, self.word_key(word), word=word)

    def numbers(self, names: Sequence[Any], option: str) -> list[int]:
        """The input number of each name. Of rows with the same name, it is the first's."""
        first = {name: number for number, name in reversed(list(enumerate(self.names)))}
        if groups := self.ordering.collapsed:  # a group may be named without its number of rows
            first = {label: number for number, label in enumerate(groups.labels)} | first
        if strangers := [name for name in map(to_name, names) if name not in first]:
            raise unknown(f"{'series' if self.noun == 'series' else 'name'} in {option}=", strangers[0], self.names)
        return [first[to_name(name)] for name in names]

    def word_key(self, word: str) -> Floats:
        """The key for one of `SORT_WORDS`. Each is computed once."""
        if word not in self._word_keys:
            self._word_keys[word] = self._word_key(word)
        return self._word_keys[word]

    def _word_key(self, word: str) -> Floats:
        assert word in SORT_WORDS
        if word == "input":
            return np.arange(len(self.names), dtype=float)
        if word == "name":
            return name_key(self.keys)
        self.used.add("sort_range")
        if word in STATISTICS:
            return self.statistic(word)
        if word == "unusual":
            self.used.add("metric")
            return -unusualness(self.points(), self.ordering.clustering.metric)
        order = np.concatenate([own[tree.order] for own, tree in zip(self.members, self.trees, strict=True)])
        key = np.full(len(self.names), np.nan)
        key[order] = np.arange(len(order))
        return key

    @cached_property
    def members(self) -> list[Ints]:
        """The input numbers in each group of `group_by`, or of all."""
        if self.group_by is None:
            return [np.arange(len(self.names))]
        return np.split(np.argsort(self.group_by.key, kind="stable"), self.group_by.starts[1:-1])

    @cached_property
    def trees(self) -> list[Tree]:
        """A tree for each of `members`."""
        if self.ordering.linkage is not None:
            return self._given_trees(self.ordering.linkage, self.option("linkage"))
        self.used |= {"method", "metric", "sort_range"}
        return self.grow_trees()

    def grow_trees(self) -> list[Tree]:
        points = self.points()
        return [self.ordering.clustering.tree(points[own], self.noun) for own in self.members]

    def _given_trees(self, given: Any, option: str) -> list[Tree]:
        group_by = self.option("group_by")
        if isinstance(given, Mapping) != bool(self.group_by):
            raise TwoToneError(
                f"{group_by}= parts the {self.noun}, so {option}= must be a dict with a tree for each group."
                if self.group_by
                else f"A dict in {option}= has a tree for each group. Give {group_by}= too."
            )
        if self.group_by is None:
            return [read_linkage(given, len(self.names), f"{option}=", self.noun)]
        trees, labels = {to_name(label): tree for label, tree in given.items()}, self.group_by.labels
        if strangers := [label for label in trees if label not in labels]:
            raise unknown(f"group in {option}=", strangers[0], labels)
        return [
            read_linkage(trees.get(label, []), len(own), f"The tree for {label!r} in {option}=", f"such {self.noun}")
            for label, own in zip(labels, self.members, strict=True)
        ]
