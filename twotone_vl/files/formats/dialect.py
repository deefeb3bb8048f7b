"""What separates the cells of a line."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from twotone_vl.errors import TwoToneError
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.cells import kind_of, tidy
from twotone_vl.files.tables.rows import Row, is_comment

SPACES = " "  # any run of blanks
_NAMED = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}


def split_rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    """The rows of these lines; a quoted cell may run over several."""
    if delimiter == SPACES:
        lines = [line.replace("\t", " ").strip() for line in lines]
    reader, start = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True), 0
    try:
        for cells in reader:
            yield Row([tidy(cell) for cell in cells], start, reader.line_num, is_comment(lines[start]))
            start = reader.line_num
    except csv.Error as error:
        raise TwoToneError(
            f"A cell is longer than the limit of {csv.field_size_limit():,} characters. "
            "Look for a quote that is not closed, or name the separator with delimiter=."
        ) from error


def find_delimiter(lines: list[str], hints: Hints) -> str:
    """The delimiter that the caller or a `sep=` line names, or else the one that splits the lines evenly."""
    if hints.delimiter:
        delimiter = _NAMED.get(hints.delimiter, hints.delimiter)
        if len(delimiter) != 1 or delimiter in '"\n\r' or not delimiter.isascii():
            raise TwoToneError(f"delimiter= must be one ASCII character, 'tab' or 'space', not {delimiter!r}.")
        return delimiter
    if lines and (stated := re.match(r'"?sep=([\t -~])', lines[0])):
        return stated[1]
    lines = [line[:20_000] for line in lines[hints.skip_rows :] if line.strip()]
    lines = ([line for line in lines if not is_comment(line)] or lines)[:200]
    even = {mark: _even_lines(lines, mark) for mark in ",;\t|"}
    most = max(map(len, even.values()))
    spaced = _even_lines(lines, SPACES) if hints.delimiter == "" or "\t" not in "".join(lines[-1:]) or not most else []
    if len(spaced) > max(most, 1) and _is_spaced_table([lines[i] for i in spaced], [m for m in even if even[m]]):
        return SPACES
    rivals = [mark for mark in even if len(even[mark]) > most / 2]
    if rivals == [","] and _is_column_of_decimals(lines, hints):
        return ";"
    if len(rivals) < 2:
        return rivals[0] if rivals else ","
    import clevercsv

    fitting = sorted({i for mark in rivals for i in even[mark]})[:30]
    dialect = clevercsv.Sniffer().sniff("\n".join(lines[i][:1000] for i in fitting), delimiters=rivals)
    # A comma occurs in numbers and prose, so in a tie it is the least likely to be the delimiter.
    return dialect.delimiter if dialect and dialect.delimiter in rivals else rivals[-1]


def _even_lines(lines: list[str], delimiter: str) -> list[int]:
    """The lines that split into the usual number of cells, if that is more than one."""
    unquoted = [re.sub(r'"[^"]*"', "q", line) for line in lines]
    counts = [len(line.split()) - 1 if delimiter == SPACES else line.count(delimiter) for line in unquoted]
    if delimiter == ";" and all(line.rstrip().endswith(";") and line.count(";") == 1 for line in unquoted):
        return [] if "," in "".join(unquoted[:1]) else list(range(len(lines)))
    tally = Counter(filter(None, counts))
    usual = max(tally, key=lambda count: (tally[count], count), default=0)
    return [i for i, count in enumerate(counts) if usual and (count == usual or count > 100 < usual)]


def _is_spaced_table(lines: list[str], others: list[str]) -> bool:
    """Whether lines have numbers between blanks, and are not single dates, names or otherwise delimited."""
    lines = lines[-10:]
    words = list(itertools.chain.from_iterable(line.split()[:50] for line in lines[1:] or lines))
    if any(mark in word and kind_of(word) != "number" for word in words for mark in others) or (
        others and not lines[1:]
    ):
        return False
    whole = sum(kind_of(tidy(line)) == "date" for line in lines) > len(lines) / 2
    return not whole and sum(kind_of(word) == "number" for word in words) >= max(len(lines) - 1, 1)


def _is_column_of_decimals(lines: list[str], hints: Hints) -> bool:
    """Whether lines such as 1,5 are one number each."""
    if len(lines) < 2 or not all(re.fullmatch(r"\s*-?[\d.]+(,\d+)?\s*", line) for line in lines[1:]):
        return False
    if hints.decimal is None and "," not in lines[0] and kind_of(lines[0].strip()) == "text":
        example = next(line for line in lines if "," in line).strip()
        raise TwoToneError(
            f"{example!r} could be one number or two. Pass decimal=',' for one, or delimiter=',' for two."
        )
    return hints.decimal == ","
