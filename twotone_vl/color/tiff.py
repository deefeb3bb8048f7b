"""LogLuv pixels as a TIFF file, with the SGILog coding that libtiff reads."""

import struct

import numpy as np
from numpy.typing import NDArray

_ASCII, _SHORT, _LONG = 2, 3, 4
_SGILOG, _LOGLUV = 34676, 32845
_LONGEST_LITERAL = 127
_HEADER = 8


def logluv_tiff(pixels: NDArray[np.uint32], description: str) -> bytes:
    """A file of one strip. `description` must be ASCII."""
    height, width = pixels.shape
    strip = _strip(pixels)
    fields = {
        256: (_LONG, [width]),
        257: (_LONG, [height]),
        258: (_SHORT, [16] * 3),  # bits a sample
        259: (_SHORT, [_SGILOG]),
        262: (_SHORT, [_LOGLUV]),
        270: (_ASCII, list(description.encode("ascii") + b"\0")),
        273: (_LONG, [_HEADER]),  # where the strip starts
        277: (_SHORT, [3]),  # samples a pixel
        278: (_LONG, [height]),  # rows a strip
        279: (_LONG, [len(strip)]),
        284: (_SHORT, [1]),  # samples are interleaved
        339: (_SHORT, [2] * 3),  # samples are signed
    }
    body, directory = _even(strip), struct.pack("<H", len(fields))
    for tag, (kind, items) in fields.items():
        value = np.array(items, {_ASCII: "u1", _SHORT: "<u2", _LONG: "<u4"}[kind]).tobytes()
        if len(value) > 4:  # it goes into the body, and the directory points at it
            body, value = body + _even(value), struct.pack("<I", _HEADER + len(body))
        directory += struct.pack("<HHI4s", tag, kind, len(items), value)
    return struct.pack("<2sHI", b"II", 42, _HEADER + len(body)) + body + directory + bytes(4)


def _strip(pixels: NDArray[np.uint32]) -> bytes:
    """Each row as four planes of bytes, the highest first, cut into literal runs that start with their length."""
    height, width = pixels.shape
    planes = np.ascontiguousarray(pixels, ">u4").view(np.uint8).reshape(height, width, 4).transpose(0, 2, 1)
    starts = np.arange(0, width, _LONGEST_LITERAL)
    lengths = np.minimum(width - starts, _LONGEST_LITERAL).astype(np.uint8)
    return np.insert(planes.reshape(-1, width), starts, lengths, axis=1).tobytes()


def _even(content: bytes) -> bytes:
    return content + bytes(len(content) % 2)
