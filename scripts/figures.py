"""Draws the figures in docs/figures from the command's output. figures.sh sets it up and runs it.

Usage: figures.py POSETGEN
"""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

DOCS = Path(__file__).parents[1] / "docs"
SAMPLES = 100_000
DIAGRAMS = {
    "j30.svg": "-n 30 --covers 52 --minimal 3 --maximal 3 --max-in-degree 3 --max-out-degree 3"
    " --first 160",
}


def posetgen(line: str, stdin: bytes = b"") -> bytes:
    done = subprocess.run([sys.argv[1], *line.split(), "-q"], input=stdin, capture_output=True)
    if done.returncode not in (0, 3):  # 3 is a rejection by `check`
        sys.exit(done.stderr.decode())
    return done.stdout


def draw(flags: str) -> bytes:
    return posetgen(f"generate --seed 1 --format digraph6 {flags}")


def means(flags: str) -> dict[str, float]:
    statistics = json.loads(posetgen("stats - --json", draw(flags)))["statistics"]
    return {name: summary["mean"] for name, summary in statistics.items()}


def save(figure: Figure, name: str) -> None:
    figure.savefig(DOCS / "figures" / name, metadata={"Date": None})


def histograms() -> None:
    figure, grid = plt.subplots(2, 2, figsize=(10, 5.5), sharey="row", layout="constrained")
    for row, n in zip(grid, (4, 5), strict=True):
        methods = {"metropolis": f"PG({n}, {n * n})", "uniform": f"uniform, n = {n}"}
        for axes, (method, name) in zip(row, methods.items(), strict=True):
            sample = draw(f"-n {n} --count {SAMPLES} --method {method}")
            distance = json.loads(posetgen("check - --json", sample))["total_variation"]
            counts = list(Counter(sample.split()).values())
            axes.stairs(counts, fill=True, rasterized=True)
            axes.axhline(SAMPLES / len(counts), color="black", linewidth=0.8)
            axes.set(xlabel="poset, in order of first appearance", ylabel="samples")
            axes.set_title(
                f"{name}: TV {distance['empirical']:.4f} (perfect: {distance['perfect']:.4f})"
            )
    save(figure, "histograms.svg")


def convergence() -> None:
    figure, grid = plt.subplots(2, 2, figsize=(10, 6), sharey="row", layout="constrained")
    efforts = [1, 2, 4, 8, 16, 32, 64]
    for n in (8, 16, 32, 40, 64):
        truth = means(f"-n {n} --count {SAMPLES} --first {SAMPLES} --sweeps 100")
        paper = f"-n {n} --count 2000 --method metropolis --steps"
        samplers = {
            ("metropolis", "steps / n²"): [means(f"{paper} {e * n * n}") for e in efforts],
            ("uniform", "sweeps"): [means(f"-n {n} --count 20000 --sweeps {e}") for e in efforts],
        }
        for row, statistic in zip(grid, ("relations", "covers"), strict=True):
            row[0].set_ylabel(f"mean {statistic} / uniform mean")
            for axes, ((method, unit), runs) in zip(row, samplers.items(), strict=True):
                shares = [run[statistic] / truth[statistic] for run in runs]
                axes.semilogx(efforts, shares, "o-", base=2, label=n)
                axes.axhline(1, color="black", linewidth=0.8)
                axes.set(title=method, xlabel=unit)
    grid[0][1].legend(title="n")
    save(figure, "convergence.svg")


def heights() -> None:
    figure, axes = plt.subplots(figsize=(8, 4.5), layout="constrained")
    sizes = [4, 6, 8, 12, 16, 24, 32, 40, 48, 56, 64, 96, 128]
    models = ["dag", "graph-order --p 0.1", "linear-orders --dimension 2", "metropolis", "uniform"]
    for model in models:
        found = [means(f"-n {n} --count 1000 --method {model}")["height"] for n in sizes]
        axes.loglog(sizes, found, "o-", base=2, markersize=4, label=model)
    axes.set(xlabel="n", ylabel="mean height")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.legend()
    save(figure, "heights.svg")


def cost() -> None:
    """Plots the table of rates that docs/performance.md holds."""
    lines = (DOCS / "performance.md").read_text().splitlines()
    table = [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]
    heading = next(row for row in table if row[0] == "method")
    figure, axes = plt.subplots(figsize=(8, 4.5), layout="constrained")
    for method in ("metropolis", "uniform", "uniform, stream 2"):
        rows = [dict(zip(heading, row, strict=True)) for row in table if row[0] == method]
        for column, style in (("naive", "x:"), ("scalar", "s--"), ("avx2", "o-")):
            rates = {int(row["n"]): row[column] for row in rows if row[column] != "–"}
            numbers = [float(r.replace(" k", "e3").replace(" M", "e6")) for r in rates.values()]
            if numbers:
                micros = [1e6 / rate for rate in numbers]
                axes.loglog(list(rates), micros, style, label=f"{method}, {column}")
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set(xlabel="n", ylabel="microseconds a poset, one thread")
    figure.legend(loc="outside right upper")
    save(figure, "cost.svg")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "posetgen"})
    for name, flags in DIAGRAMS.items():
        (DOCS / "figures" / name).write_bytes(posetgen("draw -", draw(flags)))
    for make in (histograms, convergence, heights, cost):
        make()
