"""Sorting rows in the browser: by a column of their values, by an attribute, or by a button's word.

Python ranks the rows by every key, so a row's place in any order needs only its number. The state is the number of a
`key` and a `way`: 1 for the lowest first, or -1 for the highest.

One more key, `ranked_key`, stands for an order that the browser works out: by the mean of the columns `from` and `to`
and those between, or by likeness to the row `like`. Its ranks are in the store `ranks`, as texts like ';row:rank'.
"""

from collections.abc import Sequence

import numpy as np

from twotone_vl.charts.rows.state import SERIES, ChartState
from twotone_vl.charts.vega.data import Packing
from twotone_vl.charts.vega.layers import Spec, calculate, window
from twotone_vl.charts.vega.stores import write
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.transforms.rows.model import Rows

BUTTON_WORDS = ("input", "name", "mean", "max", "cluster")

_BUTTON_TEXTS = {"input": "original"}
_CAPTIONS = {"input": "In the original order", "list": "In the order given", "name": "Sorted by name"}
_CAPTIONS |= {"cluster": "Sorted by similarity", "unusual": "Sorted by how unusual"}


class Sorter:
    """The keys are the `columns` of `values`, then the rows' attributes, then the buttons' `words`.

    The rows open in the order of the key `opening`. Without one, their own key gets a button. A click on a key keeps
    the way, and a second one reverses it. If clicks `cycle`, they put the highest first, then the lowest, and then go
    back.
    """

    def __init__(
        self,
        state: ChartState,
        rows: Rows,
        columns: Sequence[str],
        values: Floats,
        opening: int | None,
        words: Sequence[str] = BUTTON_WORDS,
        cycle: bool = False,
    ) -> None:
        self.state, self.count, self.first_attribute = state, rows.count, len(columns)
        own = {} if opening is not None else {rows.sort.label: rows.sort.key}
        buttons = {word: rows.word_key(word) for word in words if word not in own} | own
        buttons = dict(sorted(buttons.items(), key=lambda item: [*words, item[0]].index(item[0])))
        labels = [*columns, *(each.name for each in rows.attributes)]
        self.buttons = {_BUTTON_TEXTS.get(word, word): key for key, word in enumerate(buttons, len(labels))}
        opening = len(labels) + list(buttons).index(rows.sort.label) if opening is None else opening
        self.opening = f"{{key: {opening}, way: {-1 if rows.reverse else 1}}}"
        self.store = state.add_store("order", [{"key": opening, "way": -1 if rows.reverse else 1}])
        self.record = f"data('{self.store}')[0]"
        self.key, self.way = f"{self.record}.key", f"{self.record}.way"
        self.ranked_key, self.ranks = len(labels) + len(buttons), state.add_scratch("ranks")
        self.as_opened = f"({self.key} == {opening} && {self.way} {'<' if rows.reverse else '>'} 0)"

        matrix = np.column_stack([values, *(each.key for each in rows.attributes), *buttons.values()])
        self._ranks = state.add_fact("ranks", self._packing.pack(_dense_ranks(matrix).T))
        measured = (key for key, word in enumerate(buttons, len(labels)) if word not in ("input", "list", "name"))
        stretches = dict.fromkeys(measured, rows.stretch)
        self._labels = state.add_fact("key_labels", [*labels, *buttons])
        self._stretches = state.add_fact("stretches", stretches)
        plain = {key: _CAPTIONS[word] for key, word in enumerate(buttons, len(labels)) if word in _CAPTIONS}
        self._caption = state.add_fact("captions", plain) + f"[{self.key}]"
        state.facts |= {"columns": len(columns), "attributes": len(rows.attributes), "ranked_key": self.ranked_key}

        again = f"{self.way} < 0 ? {{key: datum.__key, way: 1}} : {self.opening}" if cycle else self.reversed
        other = f"{{key: datum.__key, way: {-1 if cycle else self.way}}}"
        state.add_click("sort", write(self.store, f"datum.__key == {self.key} ? ({again}) : {other}"))
        state.add_click("word", write(self.store, f"{{key: datum.__key, way: {self.way}}}"))
        state.add_click("reverse", write(self.store, self.reversed))

    @property
    def reversed(self) -> str:
        return f"merge({{}}, {self.record}, {{way: -{self.way}}})"

    @property
    def steps(self) -> list[Spec]:
        """The transforms that `position` needs. Of several ranks in the store, a row has the last."""
        text, entry = "datum.__ranked", f"';' + {SERIES} + ':'"
        start = f"datum.__entry + length({entry})"
        ranked = f"datum.__entry < 0 ? {self.count} : parseInt(substring({text}, {start}, {start} + 9))"
        return calculate(
            __ranked=f"{self.key} == {self.ranked_key} ? join(pluck(data('{self.ranks}'), 'text'), '') : null",
            __entry=f"{text} ? lastindexof({text}, {entry}) : -1",
            __by_key=f"isValid({text}) ? ({ranked}) : {self._packing.read(f'{self._ranks}[{self.key}]', SERIES)}",
        )

    def ranking(self, field: str) -> list[Spec]:
        """Transforms that put ranks in the store, from a datum for each row with a number in some `field`.

        They add to it, since each panel of a facet knows only its own rows.
        """
        text = "join(pluck(datum.__all, '__entry'), '')"
        every = [{"op": "values", "field": field, "as": "__all"}, {"op": "row_number", "as": "__nth"}]
        return [
            window([{"op": "dense_rank", "as": "__nth_value"}], [field]),
            *calculate(__entry=f"';' + {SERIES} + ':' + (datum.__nth_value - 1)"),
            window(every, [field], (None, None)),
            {"filter": f"datum.__nth == 1 && modify('{self.ranks}', {{text: {text}}})"},
        ]

    @property
    def position(self) -> str:
        """A number that rises from the top row down. Ties keep input order, and gaps come last, also in reverse."""
        rank, last = "datum.__by_key", self.count
        return f"({self.way} > 0 || {rank} == {last} ? {rank} : {last - 1} - {rank}) * {self.count} + {SERIES}"

    @property
    def caption(self) -> str:
        """The expression that says how the rows are sorted."""
        record, reverse = self.record, f"({self.way} < 0 ? ', reversed' : '')"
        first, last = (f"split({self.label_of(f'{record}.{end}')}, ' to ')" for end in ("from", "to"))
        first, last = f"{first}[0]", f"peek({last})"  # a column may itself be a stretch, 'a to b'
        key = f"(isValid({record}.from) ? 'the mean from ' + {first} + ' to ' + {last} : {self.label_of(self.key)})"
        stretch = f"({self._stretches}[{self.key}] || '')"
        by_value = f"'Sorted by ' + {key} + {stretch} + ({self.way} < 0 ? ', highest' : ', lowest') + ' at the top'"
        like = f"'Sorted by likeness to ' + {self.state.add_fact('names', self.state.facts['names'])}[{record}.like]"
        plain = f"(isValid({record}.like) ? {like} : {self._caption})"
        return f"({plain} ? {plain} + {stretch} + {reverse} : {by_value})"

    def label_of(self, key: str) -> str:
        return f"{self._labels}[{key}]"

    def on_click(self, key: str) -> list[Spec]:
        """Transforms after which a click on a mark sorts by a key. With no tooltip, the pointer misses it."""
        return [*calculate(__key=key), *self.state.zone("sort")]

    @property
    def _packing(self) -> Packing:
        return Packing(self.count + 1)


def _dense_ranks(matrix: Floats) -> Ints:
    """Each value's place among the distinct ones of its column, or the number of rows where it is missing."""
    order, ranks = np.argsort(matrix, axis=0), np.empty(matrix.shape, int)
    rising = np.take_along_axis(matrix, order, axis=0)
    steps = np.vstack([np.zeros((1, matrix.shape[1]), bool), rising[1:] != rising[:-1]])
    np.put_along_axis(ranks, order, np.cumsum(steps, axis=0), axis=0)
    return np.where(np.isnan(matrix), len(matrix), ranks)
