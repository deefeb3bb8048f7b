"""Bytes as text, in whichever encoding they were saved."""

import codecs
import re

from twotone_vl.errors import TwoToneError, warn
from twotone_vl.files.formats.source import not_a_table

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [*(f"cp{page}" for page in (*range(1250, 1258), 874, 932, 949)), "gb18030", "big5hkscs", "mac-roman"]
_WORD = re.compile(rb"[^\x00-\x1f,;\"]*")
# What Western text does not have: a run of accents, a symbol inside a word, or a capital accent after a small letter.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{4}|[À-ÿ]{3}|(?<![A-Za-z])[À-ÿ]{2}(?![A-Za-z])|[a-z][À-ÖØ-Þ]|[ŠŽšžŸƒ\u02c6\u02dc¤¦¨¬¯\xb8\ufffd]"
    r"|[A-Za-zÀ-ÿ][¡-¬®¯±-³¶¹¼-¿\u201a„†‡‰\u2039\u203a]+[A-Za-zÀ-ÿ]|[£¥][A-Za-zÀ-ÿ]{2}"
)
_STRAY = re.compile("[\udc80-\udcff]")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, with line feeds for line ends, and its encoding."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if marked and encoding and not re.sub(r"\W|_", "", encoding.lower()).startswith(marked.replace("-", "")):
        warn(f"encoding={encoding!r} has no effect, as the file's first bytes mark it as {marked}. Leave it out.")
    encoding = marked or encoding or _unmarked_unicode(content)
    if encoding in (None, "utf-8"):
        try:
            text, encoding = content.decode(), "utf-8"
        except UnicodeDecodeError:
            text, encoding = _decode_legacy(content) if encoding is None else (_mend(content), "utf-8")
    else:
        text = _decode_as(content, str(encoding))
    _check_is_text(text[:4000].encode(errors="replace"))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\0", "").replace("\ufeff", "").rstrip("\x1a"), str(encoding)


def _check_is_text(head: bytes) -> None:
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > max(2, len(head) / 50):
        raise not_a_table("not text")


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError as error:
        raise TwoToneError(f"encoding={encoding!r} is unknown. Try 'utf-8', 'utf-16' or 'cp1252'.") from error
    except UnicodeError as error:
        raise TwoToneError(f"It is not valid {encoding} ({error}). Name its encoding with encoding=.") from error


def _unmarked_unicode(content: bytes) -> str | None:
    """UTF-16 or UTF-32 with no byte-order mark, in which most other bytes are zero."""
    head = content[:4000]
    zeros = "".join("0" if head[offset::4].count(0) > len(head) / 8 else "x" for offset in range(4))
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be", "x000": "utf-32-le", "000x": "utf-32-be"}.get(zeros)


def _decode_legacy(content: bytes) -> tuple[str, str]:
    """Bytes that are not UTF-8, by the code page that suits their words."""
    _check_is_text(content[:4000])
    words = _foreign_words(content)
    if _mostly_utf8(words):
        return _mend(content), "utf-8"
    sample = b" ".join(words)
    western = sample.decode("cp1252", "replace")
    plausible = not _NOT_WESTERN.search(western)
    if plausible and all(sample.decode(page, "replace") == western for page in ("cp1250", "cp1254")):
        return _decode_as(content, "cp1252"), "cp1252"  # the other Latin code pages agree
    import chardet

    found = chardet.detect(sample, include_encodings=_CODE_PAGES, prefer_superset=True)["encoding"] or "cp1252"
    # Detection needs some text to go on; on a few words, the most common code page is the better bet.
    encoding = "cp1252" if plausible and len(words) < 20 else codecs.lookup(found).name
    text = _decode_as(content, encoding)
    warn(
        f"The file is not UTF-8, and was read as {encoding}, which gives {words[0].decode(encoding, 'replace')!r}. "
        f"Confirm that with encoding={encoding!r}, or name another."
    )
    return text, encoding


def _foreign_words(content: bytes) -> list[bytes]:
    """The first few hundred distinct cells that are not ASCII."""
    words: dict[bytes, None] = {}
    high, position = re.compile(rb"[\x80-\xff]"), 0
    for _ in range(20_000):
        if len(words) == 500 or not (match := high.search(content, position)):
            break
        before = _WORD.findall(content[max(position, match.start() - 30) : match.start()][::-1])[0][::-1]
        after = _WORD.findall(content[match.start() : match.start() + 200])[0]
        words[before + after], position = None, match.start() + len(after)
    return list(words)


def _mostly_utf8(words: list[bytes]) -> bool:
    text = b" ".join(words).decode(errors="surrogateescape")
    strays = len(_STRAY.findall(text))
    return len(re.findall(r"[^\x00-\x7f]", text)) - strays >= max(strays, 1)


def _mend(content: bytes) -> str:
    """UTF-8 into which bytes of a Windows code page have strayed."""
    text = content.decode(errors="surrogateescape")
    line = text.count("\n", 0, next(_STRAY.finditer(text)).start()) + 1
    warn(f"Line {line:,} has bytes that are not UTF-8, which were read as cp1252. Check it, or pass encoding=.")
    return _STRAY.sub(lambda match: bytes([ord(match[0]) - 0xDC00]).decode("cp1252", "replace"), text)
