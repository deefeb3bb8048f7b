"""LogLuv TIFFs as the system's libtiff decodes them."""

import ctypes
import ctypes.util
import os
import shutil

import numpy as np
import pytest

_WIDTH, _HEIGHT, _DESCRIPTION, _DATA_FORMAT, _FLOATS = 256, 257, 270, 65560, 0


def require_libtiff():
    if not (shutil.which("tiffcp") and ctypes.util.find_library("tiff")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("libtiff-tools is not installed")


def read_xyz(path):
    """The CIE XYZ of each pixel, and the file's description."""
    require_libtiff()
    library = ctypes.CDLL(ctypes.util.find_library("tiff"))
    library.TIFFOpen.restype = ctypes.c_void_p
    for variadic in (library.TIFFGetField, library.TIFFSetField):
        variadic.argtypes = [ctypes.c_void_p, ctypes.c_uint32]
    file = ctypes.c_void_p(library.TIFFOpen(os.fsencode(path), b"r"))
    assert file.value
    try:
        width, height, description = ctypes.c_uint32(), ctypes.c_uint32(), ctypes.c_char_p()
        for tag, into in ((_WIDTH, width), (_HEIGHT, height), (_DESCRIPTION, description)):
            assert library.TIFFGetField(file, tag, ctypes.byref(into)) == 1
        assert library.TIFFSetField(file, _DATA_FORMAT, _FLOATS) == 1
        pixels = np.zeros((height.value, width.value, 3), np.float32)
        for y, row in enumerate(pixels):
            assert library.TIFFReadScanline(file, row.ctypes.data_as(ctypes.c_void_p), y, 0) == 1
        return pixels, description.value.decode()
    finally:
        library.TIFFClose(file)
