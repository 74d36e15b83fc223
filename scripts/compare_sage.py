"""Times Sage's posets.RandomPoset beside posetgen. It needs `pip install passagemath-graphs`.

RandomPoset is not uniform: it is the graph-order model, so that is timed here as well.

Usage: compare_sage.py POSETGEN
"""

import importlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

P = 0.2


def sage_rate(n: int) -> float:
    importlib.import_module("sage.all__sagemath_graphs")
    posets = importlib.import_module("sage.combinat.posets.poset_examples").posets
    count, start = 0, time.perf_counter()
    while time.perf_counter() - start < 2:
        posets.RandomPoset(n, P)
        count += 1
    return count / (time.perf_counter() - start)


def our_rate(n: int, flags: str) -> float:
    count = 100_000
    with tempfile.TemporaryDirectory() as folder:
        line = f"generate -q --threads 1 --seed 1 -n {n} --count {count} {flags} -o"
        start = time.perf_counter()
        subprocess.run([sys.argv[1], *line.split(), Path(folder) / "posets.bin"], check=True)
        return count / (time.perf_counter() - start)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(f"| n | Sage, p = {P} (not uniform) | `graph-order`, the same p | `uniform` |")
    print("|---|---|---|---|")
    for size in (8, 16, 32, 64, 128):
        rates = sage_rate(size), our_rate(size, f"--method graph-order --p {P}"), our_rate(size, "")
        print(f"| {size} |", " | ".join(f"{rate:,.0f}" for rate in rates), "|")
