"""Reads a binary file with numpy.memmap and no posetgen code, following docs/reference/format.md.

Usage: read_file.py FILE
"""

import os
import struct
import sys
import zlib

import numpy as np
from numpy.typing import NDArray

HEADER_BYTES = 256


def records(path: str) -> NDArray[np.uint8]:
    """The file's records, of shape (count, n, row_bytes), after checking every checksum."""
    with open(path, "rb") as file:
        header = file.read(HEADER_BYTES)
    if len(header) < HEADER_BYTES or header[:8] != b"POSETGEN":
        raise ValueError(f"{path} is not a posetgen file")
    version, offset, n, row_bytes, count, first = struct.unpack_from("<4I2Q", header, 8)
    complete, block_records, checksum = (
        int.from_bytes(header[at : at + 4], "little") for at in (60, 108, 252)
    )
    if checksum != zlib.crc32(header[:252]) or version not in (1, 2, 3, 4) or not complete:
        raise ValueError(f"{path} is corrupt, unfinished or of a later version")
    if n == 0 or count == 0:
        return np.zeros((count, n, row_bytes), np.uint8)

    starts = range(first // block_records * block_records, first + count, block_records)
    table_offset = (offset + count * n * row_bytes + 7) // 8 * 8
    if os.path.getsize(path) != table_offset + 8 * len(starts):
        raise ValueError(f"{path} has the wrong length")
    rows = np.memmap(path, np.uint8, "r", offset, (count, n, row_bytes))
    table = np.memmap(path, "<u4", "r", table_offset, (len(starts), 2))
    for start, (stored, done) in zip(starts, table, strict=True):
        block = rows[max(start - first, 0) : start + block_records - first]
        if done != 1 or stored != zlib.crc32(block.data):
            raise ValueError(f"{path}: the block at poset {max(start, first)} fails its checksum")
    return rows


def matrix(record: NDArray[np.uint8]) -> NDArray[np.bool_]:
    """Entry [i, j] says that the record holds the pair (i, j)."""
    return np.unpackbits(record, axis=1, count=len(record), bitorder="little").astype(bool)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for each in records(sys.argv[1]):
        for i, j in np.argwhere(matrix(each)):
            print(i, j)
