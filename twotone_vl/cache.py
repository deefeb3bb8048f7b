"""Texts that are slow to make and the same for every chart, kept in the user's cache folder."""

import contextlib
import hashlib
import os
import secrets
from collections.abc import Callable

import platformdirs


def cached(name: str, make: Callable[[], str]) -> str:
    """The text of this name, which must say what it depends on. A damaged or read-only cache is done without."""
    try:
        path = platformdirs.user_cache_path("twotone_vl", appauthor=False) / name
    except (KeyError, OSError, RuntimeError):  # a user with no home
        return make()
    if not path.is_absolute():
        return make()
    with contextlib.suppress(OSError):
        if path.is_file() and _is_own(path.stat()):
            digest, _, content = path.read_bytes().partition(b"\n")
            if digest == _digest(name, content):
                return content.decode()
    text = make()
    draft = path.with_name(f".{secrets.token_hex(6)}.tmp")
    with contextlib.suppress(OSError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        try:
            draft.write_bytes(_digest(name, text.encode()) + b"\n" + text.encode())
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    return text


def _digest(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).hexdigest().encode()


def _is_own(file: os.stat_result) -> bool:
    """Scripts go from the cache into pages, so a file that another user put there is not trusted."""
    return not hasattr(os, "getuid") or file.st_uid == os.getuid()
