"""Vega, run by vl-convert in a process of its own.

Its JavaScript engine ends the whole process when it lacks memory or cannot measure a text, and Vega tells of an error
in a chart only by printing it. From another process, both can be seen and raised.
"""

import atexit
import contextlib
import json
import os
import re
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from twotone_vl.errors import TwoToneError

_ANSWER = b"\x00answer "  # starts the one line of the process's output that is not Vega's log
_PROGRAM = f"""
import json, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path[:] = sys.argv[1:]
import vl_convert
for line in sys.stdin.buffer:
    function, given, options = json.loads(line)
    try:
        result = getattr(vl_convert, function)(given, **options)
        answer = dict(result=result.hex() if isinstance(result, bytes) else result)
    except Exception as error:
        answer = dict(error=str(error))
    sys.stdout.buffer.write(b"\\n" + {_ANSWER!r} + json.dumps(answer).encode() + b"\\n")
    sys.stdout.buffer.flush()
"""


class ConverterError(TwoToneError):
    """Vega could not draw a chart. `cause` is what it said."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause

    def __str__(self) -> str:
        return (
            f"Vega could not draw the chart: {self.cause.rstrip('.')}. "
            "Check the expressions, fields and data of the layers and transforms that you added."
        )


class _Worker:
    """The process. It starts at the first call and is kept, since loading Vega takes a second."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.process: subprocess.Popen[bytes] | None = None

    def ask(self, request: bytes) -> tuple[dict[str, Any] | None, str]:
        """The answer, or None if the process ended; and what it printed."""
        with self.lock:
            log: list[str] = []
            try:
                if self.process is None or self.process.poll() is not None:
                    self.stop()
                    command = [sys.executable, "-P", "-c", _PROGRAM, *map(str, sys.path)]
                    pipe = subprocess.PIPE
                    self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT)
                assert self.process.stdin and self.process.stdout
                with contextlib.suppress(BrokenPipeError):  # its output says why
                    self.process.stdin.write(request + b"\n")
                    self.process.stdin.flush()
                for line in self.process.stdout:
                    if line.startswith(_ANSWER):
                        return json.loads(line.removeprefix(_ANSWER)), "".join(log)
                    log.append(line.decode(errors="replace"))
            except BaseException:  # after an interrupt, the next call would get this one's answer
                self.stop()
                raise
            self.stop()
            return None, "".join(log)

    def stop(self) -> None:
        if self.process is not None:
            process, self.process = self.process, None
            with contextlib.suppress(OSError), process:
                process.kill()

    def leave_to_parent(self) -> None:
        """After a fork, start afresh. The parent's process is remembered, or Python would warn that it still runs."""
        self.inherited, self.process, self.lock = self.process, None, threading.Lock()


_worker = _Worker()
atexit.register(_worker.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_worker.leave_to_parent)


def convert(function: str, given: Any, *, here: bool = False, **options: Any) -> Any:
    """Call a function of vl-convert, such as 'vega_to_svg', on a spec or an SVG.

    It runs in this process with `here`, and in a program that has no Python to start, such as a frozen one.
    """
    if here or not Path(sys.executable or "").name.lower().startswith(("python", "pypy")):
        import vl_convert

        try:
            return getattr(vl_convert, function)(given, **options)
        except ValueError as error:
            raise ConverterError(_cause(str(error))) from None
    try:
        answer, log = _worker.ask(json.dumps([function, given, options]).encode())
    except OSError as error:
        raise TwoToneError(f"Cannot start the process in which Vega runs: {error.strerror}.") from error
    if answer is None:
        raise _ended(log)
    if "error" in answer:
        raise ConverterError(_cause(answer["error"]))
    if failure := re.search(r"^(?:ERROR|WARN(?= Data ingestion failed)) (.*)", log, re.MULTILINE):
        raise ConverterError(failure[1][:300])
    return bytes.fromhex(answer["result"]) if function.endswith(("png", "pdf")) else answer["result"]


def _cause(message: str) -> str:
    """vl-convert's message without its heading and its stack."""
    lines = [line for line in message.splitlines() if line.strip() and not line.lstrip().startswith("at ")]
    return " ".join(lines[1:] or lines)[:300]


def _ended(log: str) -> TwoToneError:
    if re.search(r"out of memory|memory allocation|MemoryError|failed to map", log, re.IGNORECASE):
        return TwoToneError(
            "Vega's JavaScript engine did not get the memory it needs. It reserves about 70 GB of addresses, of which "
            "it uses few, so lift any `ulimit -v`. Otherwise, draw less data, or save the chart as HTML."
        )
    if "text SVG" in log:
        return TwoToneError(
            "Vega could not measure a text of the chart. Take '&' and '<' out of the names of fonts, and control "
            "characters out of what expressions compute; or save the chart as HTML."
        )
    last = log.strip().rpartition("\n")[2][:200] or "it gave no reason"
    return TwoToneError(f"The process in which Vega runs has ended ({last}). Draw less data, or save as HTML.")
