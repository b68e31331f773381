"""Pixels as a PNG file. Pillow takes three times as long, choosing a filter for every row."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray

SIGNATURE = b"\x89PNG\r\n\x1a\n"
BITS, RGBA = 8, 6


def encode(pixels: NDArray[np.uint8], small: bool = False) -> bytes:
    """Rows of RGBA values, compressed quickly or else well."""
    height, width, _ = pixels.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)  # a row's leading 0 means "no filter"
    rows[:, 1:] = pixels.reshape(height, -1)
    chunks = [
        b"IHDR" + struct.pack(">IIBB3x", width, height, BITS, RGBA),
        b"IDAT" + zlib.compress(rows.data, 9 if small else 1),
        b"IEND",
    ]
    return SIGNATURE + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
