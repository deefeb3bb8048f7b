"""Where an export goes: a path, or an open file."""

import codecs
import io
import os
import secrets
import shutil
from pathlib import Path
from typing import IO, Any, TypeGuard

from twotone_vl.errors import TwoToneError, listing

Output = str | os.PathLike[str] | IO[Any]

_DESCRIPTORS = (Path("/dev"), Path("/dev/fd"), Path("/proc/self/fd"))  # /dev/stdout may stand for a file that is open


def is_path(output: object) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(output, str | os.PathLike)


def check_output(path: Path, formats: tuple[str, ...]) -> str:
    """The path's extension, if it is one of `formats` and its folder exists."""
    if path.suffix.lower() not in formats:
        raise TwoToneError(f"Cannot tell the format of {str(path)!r}. End its name with one of {listing(formats)}.")
    check_writable(path, binary=True)
    return path.suffix.lower()


def check_writable(output: Any, *, binary: bool) -> None:
    """Before any work is done, check that a path's folder exists, or that an open file can take the content."""
    if is_path(output):
        if not (folder := Path(output).parent).is_dir():
            raise TwoToneError(f"The folder {str(folder)!r} does not exist. Create it first.")
    elif not hasattr(output, "write"):
        raise TwoToneError(f"Cannot save to a {type(output).__name__}. Give a path or an open file.")
    elif _takes_text(output):
        if binary:
            raise TwoToneError("This format is binary, and the file takes text. Open it with 'wb', or use io.BytesIO.")
        encoding = getattr(output, "encoding", None) or "utf-8"
        if codecs.lookup(encoding).name not in ("utf-8", "utf-8-sig"):
            raise TwoToneError(f"Charts are UTF-8, and the file is {encoding}. Open it with encoding='utf-8' or 'wb'.")


def _takes_text(file: Any) -> bool:
    """Found by trying, since wrappers such as temporary files belong to no class of `io`."""
    try:
        file.write(b"")
    except TypeError:
        return True
    except (OSError, ValueError) as error:
        raise TwoToneError(f"Cannot write to the file ({error}). Give one that is open for writing.") from error
    return False


def write(output: Any, content: bytes) -> None:
    """Write to a path or an open file that has passed `check_writable`."""
    if is_path(output):
        return write_whole(Path(output), content)
    rest = content.decode() if _takes_text(output) else content
    try:
        while rest:
            taken = output.write(rest)
            rest = rest[taken:] if isinstance(output, io.RawIOBase) else b""  # an unbuffered file may take a part
    except OSError as error:
        raise TwoToneError(f"Cannot write to the file: {error.strerror or error}.") from error


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the file and then move into place, so that a failure leaves the old file as it was.

    A pipe or a device cannot be replaced, and is written to.
    """
    try:
        if path.parent in _DESCRIPTORS or (path.exists() and not path.is_file()):
            with path.open("ab") as stream:
                stream.write(content)
        else:
            _replace(path.resolve(), content)
    except OSError as error:
        raise TwoToneError(f"Cannot write {str(path)!r}: {error.strerror}. Choose another path.") from error


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
