"""Posets as NumPy arrays, through ctypes.

Usage: client.py LIBRARY N COUNT SEED
"""

import ctypes
import sys
from ctypes import POINTER, byref, c_char_p, c_size_t, c_uint32, c_uint64, c_void_p

import numpy as np
from numpy.typing import NDArray

COVERS = 1  # POSETGEN_RELATION_COVERS


def load(path: str) -> ctypes.CDLL:
    library = ctypes.CDLL(path)
    rows = np.ctypeslib.ndpointer(np.uint64, flags="C_CONTIGUOUS")
    library.posetgen_last_error.restype = c_char_p
    library.posetgen_options_new.argtypes = [c_size_t, c_uint64, POINTER(c_void_p)]
    library.posetgen_generator_new.argtypes = [c_void_p, POINTER(c_void_p)]
    library.posetgen_generator_fill.argtypes = [c_void_p, c_size_t, c_uint32, rows, c_size_t]
    for free in (library.posetgen_options_free, library.posetgen_generator_free):
        free.argtypes, free.restype = [c_void_p], None
    return library


def covers(library: ctypes.CDLL, n: int, count: int, seed: int) -> NDArray[np.bool_]:
    """Entry [k, i, j] says that j covers i in poset k."""

    def check(status: int) -> None:
        if status != 0:
            raise RuntimeError(library.posetgen_last_error().decode())

    options, generator = c_void_p(), c_void_p()
    try:
        check(library.posetgen_options_new(n, seed, byref(options)))
        check(library.posetgen_generator_new(options, byref(generator)))
        rows = np.empty((count, n, (n + 63) // 64), dtype=np.uint64)
        check(library.posetgen_generator_fill(generator, count, COVERS, rows, rows.size))
    finally:
        library.posetgen_generator_free(generator)
        library.posetgen_options_free(options)
    return np.unpackbits(rows.view(np.uint8), axis=2, count=n, bitorder="little").astype(bool)


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    for _, i, j in np.argwhere(covers(load(sys.argv[1]), *map(int, sys.argv[2:]))):
        print(i, j)
