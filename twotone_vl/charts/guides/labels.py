"""Labels that fit and stay distinct. Only the text is changed: the scale and the data keep the full names."""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from twotone_vl.charts.vega.box import current_box, font_size, share_of_box
from twotone_vl.charts.vega.layers import PHONE, narrower_than
from twotone_vl.charts.vega.text import literal, text_width
from twotone_vl.data.tables.fields import Field

LABEL_LIMIT = 170
PHONE_LIMIT, TABLET_LIMIT = 84, 130
NAMES_SHARE = 0.32  # of the width of a figure
CUT = "…"

_PIECE = re.compile(r"[^\W_]+(?:[-.'’]\d+|['’][^\W_]+)*|.", re.DOTALL)  # 'api-1' and '10.0.0.1' are one word each
_WORTH_MOVING = 4  # characters
_CLOSING = ('}"', "}'")  # the end of a list of tags, backwards
_MOST_FOR_PHONES = 2000  # names, each of which is then in the chart twice
_LONGEST_NOTE = 300
_NO_QUANTITY = re.compile(r"(?i)col(umn)?|sensor|station|site|zone|room|channel|node|host|sample|series|probe|value")


@dataclass(frozen=True)
class Labels:
    """The `changed` texts by name, which are at most `limit` pixels wide, and what all names have `shared`."""

    limit: float
    changed: Mapping[str, str] = field(default_factory=dict)
    shared: str = ""
    short: bool = False  # whether they would fit in twice the font size
    shorter: Sequence[tuple[float, "Labels"]] = ()  # for a container or window under each width, from the least

    def of(self, name: str) -> str:
        return self.changed.get(name, name)

    def expression(self, name: str) -> str:
        """The expression for the label of the name that another gives."""
        texts = literal({f"={own}": text for own, text in self.changed.items()})
        own = f"({texts}['=' + {name}] || {name})" if self.changed else name
        return self.by_width(own, lambda labels: labels.expression(name))

    def by_width(self, own: str, make: Callable[["Labels"], str]) -> str:
        """The expression `own`, or in a narrow box the one that `make` gives for the shorter labels."""
        tests = "".join(f"{narrower_than(width)} ? {make(labels)} : " for width, labels in self.shorter)
        return f"({tests}{own})" if tests else own

    @property
    def cut_at(self) -> float:
        """Where Vega may cut a label, or 0 for nowhere: in a wider font, it could cut what tells two of ours apart.

        A limit also makes it measure each label three times, which short ones are spared.
        """
        return 0 if self.changed or self.short or self.limit == float("inf") else self.limit

    @property
    def note(self) -> str:
        """The line that says what the labels leave out."""
        return self.shared if len(self.shared) <= _LONGEST_NOTE else self.shared[:_LONGEST_NOTE] + CUT


def fit_labels(
    names: Sequence[str],
    limit: float | None,
    channel: Field | None = None,
    titles: Mapping[str, str] | None = None,
    usual: int = LABEL_LIMIT,
    sides: int = 0,
) -> Labels:
    """Labels for names, some of which have `titles`. The axis of the user's `channel` may set the limit or the text.

    With no `limit`, they get the `usual` pixels, or their share of a narrow figure or container. On a phone,
    they leave some of that to the `sides`, the columns of attributes.
    """
    axis = (channel.axis or {}) if channel else {}
    if isinstance(own := axis.get("labelLimit"), int | float):
        limit = own or float("inf")
    follows_box = not limit and not current_box().width and len(names) <= _MOST_FOR_PHONES
    limit, names = limit or share_of_box(usual, NAMES_SHARE), list(dict.fromkeys(names))
    if "labelExpr" in axis or (channel and channel.axis is None):
        return Labels(limit)
    texts, shared = [(titles or {}).get(name, name) for name in names], ""
    if not all(_fits(text, limit) for text in texts):
        texts, shared = _without_shared(texts)

    def cut_to(pixels: float) -> Labels:
        short = texts if all(_fits(text, pixels) for text in texts) else _shortened(texts, pixels)
        changed = {name: text for name, text in zip(names, short, strict=True) if text != name}
        return Labels(pixels, changed, shared, all(_fits(text, pixels / 2) for text in short))

    narrow = [(PHONE, max(PHONE_LIMIT - 10 * sides, PHONE_LIMIT // 2))] * follows_box
    narrow += [(round(3.6 * limit), TABLET_LIMIT)] if follows_box and current_box().container else []
    shorter = [
        (width, cut_to(pixels))
        for width, pixels in narrow
        if pixels < limit and not all(_fits(text, pixels) for text in texts)
    ]
    return replace(cut_to(limit), shorter=shorter)


def shared_words(names: Sequence[str]) -> str:
    """The words that all names start or end with, whichever are more, if they can be the title of their values."""
    words = [re.findall(r"[^\s_:;,-]+", name.partition("{")[0]) for name in names]
    if len(words) < 2:
        return ""
    start, end = words[0][: _alike(words)], words[0][len(words[0]) - _alike([own[::-1] for own in words]) :]
    text = max(" ".join(start), " ".join(end), key=len)
    worded = re.search(r"(^| )[^\W\d][^\W\dA-Z]{2}", text)
    return text if worded and len(text) <= 40 and not _NO_QUANTITY.fullmatch(text) else ""


def _fits(text: str, limit: float) -> bool:
    return len(text) * font_size() * current_box().spread <= limit or text_width(text) <= limit


def _without_shared(texts: list[str]) -> tuple[list[str], str]:
    """What differs in each text, and the rest of them, with `CUT` where they differ."""
    if len(texts) < 2:
        return texts, ""
    pieces = [_PIECE.findall(text) for text in texts]
    least = min(map(len, pieces))
    head = _movable(pieces, least - 1)
    tail = _movable([own[::-1] for own in pieces], least - 1 - head)
    rest = [own[head : len(own) - tail] for own in pieces]
    between = []
    while run := _shared_run(rest):
        between.append("".join(run))
        rest = [[*own[: (at := _find(own, run))], "\0", *own[at + len(run) :]] for own in rest]
    between.sort(key=texts[0].find)
    short = ["".join(own).replace("\0", ", ").strip() for own in rest]
    if not (head or tail or between) or not all(short) or len(set(short)) < len(set(texts)):
        return texts, ""
    return short, CUT.join(["".join(pieces[0][:head]), *between, "".join(pieces[0][len(pieces[0]) - tail :])])


def _movable(pieces: list[list[str]], most: int) -> int:
    """How many pieces to take from the start of all: those that they share, if that is worth it."""
    count = max(min(_alike(pieces), most), 0)
    return (
        count
        if len(text := "".join(pieces[0][:count])) >= _WORTH_MOVING or text in _CLOSING or not text.strip(" ;,|")
        else 0
    )


def _alike(pieces: Sequence[Sequence[str]]) -> int:
    """How many pieces all start with."""
    return sum(1 for _ in itertools.takewhile(lambda place: len(set(place)) == 1, zip(*pieces, strict=False)))


def _shared_run(pieces: list[list[str]]) -> list[str]:
    """The longest run of pieces that is inside all, if it has a word and is worth moving."""
    first, best = pieces[0], list[str]()
    everywhere = set(first).intersection(*pieces) - {"\0"}
    for start in range(1, len(first) - 1):
        stop = start + len(best) + 1
        while stop < len(first) and everywhere.issuperset(run := first[start:stop]):
            if any(_find(own, run) < 0 for own in pieces):
                break
            best, stop = run, stop + 1
    return best if len("".join(best)) >= 2 * _WORTH_MOVING and any(piece.isalnum() for piece in best) else []


def _find(pieces: list[str], run: list[str]) -> int:
    return next((i for i in range(1, len(pieces) - len(run)) if pieces[i : i + len(run)] == run), -1)


def _shortened(texts: list[str], limit: float) -> list[str]:
    """Each text cut at its end or, where several would then be the same, cut around the places where they differ."""
    short = [_cut(text, limit) for text in texts]
    for start in (limit, limit / 4):  # a cut may remove what told one group from another, which are then one group
        alike = {i for same in _collisions(short, texts) for i in same}
        for same in _collisions([_cut(text, start) for text in texts], texts) if alike else ():
            if alike.intersection(same):
                own = [texts[i] for i in same]
                for i, text in zip(same, _telling_words(own, limit) or _telling_letters(own, limit), strict=True):
                    short[i] = text
    for same in _collisions(short, texts):  # with no room to say how they differ
        for number, i in enumerate(same, 1):
            short[i] = f"{_cut(short[i], limit - text_width(f' ({number})'))} ({number})"
    return short


def _telling_words(texts: list[str], limit: float) -> list[str]:
    """The start of each text, and each word at which it parts from others; nothing if those do not fit."""
    pieces = [_PIECE.findall(text) for text in texts]
    forks = defaultdict(set)  # the pieces that follow each beginning
    for own in pieces:
        for place, piece in enumerate([*own, ""]):
            forks["".join(own[:place])].add(piece)
    ends = []
    for own in pieces:
        kept = [place for place in range(len(own)) if len(forks["".join(own[:place])]) > 1]
        parts = [
            own[place] + (own[place + 1] if not own[place].isalnum() and place + 1 < len(own) else "") for place in kept
        ]
        ends.append(CUT.join(parts))
    room = limit - max(map(text_width, ends))
    if len(set(ends)) < len(set(texts)) or room < limit / 5 or not any(CUT in end for end in ends):
        return []
    start = _cut("".join(pieces[0][: _alike(pieces)]), room)
    return [start + end for end in ends]


def _telling_letters(texts: list[str], limit: float) -> list[str]:
    """The start of each text, and what follows the part that all share."""
    alike = "".join(_PIECE.findall(texts[0])[: _alike([_PIECE.findall(text) for text in texts])])
    if len({_cut(text[len(alike) :], limit / 2) for text in texts}) == 1:  # they differ late in a long word
        alike = texts[0][: _alike(texts)]
    rests = [text[len(alike) :] for text in texts]
    room = limit - text_width(_cut(alike, limit / 4))
    rests = _shortened(rests, room) if alike and room > 30 else [_cut(rest, room) for rest in rests]
    start = _cut(alike, limit - max(map(text_width, rests)))
    return [start + rest for rest in rests]


def _collisions(short: list[str], texts: list[str]) -> list[list[int]]:
    places = defaultdict(list)
    for i, text in enumerate(short):
        places[text].append(i)
    return [same for same in places.values() if len({texts[i] for i in same}) > 1]


def _cut(text: str, limit: float) -> str:
    if _fits(text, limit):
        return text
    kept, room = 0, limit - text_width("m")
    while (room := room - text_width(text[kept])) >= 0:
        kept += 1
    return text[:kept].rstrip() + CUT
