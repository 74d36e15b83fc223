import json
import subprocess
from collections import Counter

import pytest
from scipy.stats import chisquare

CLASSES = {2: 2, 3: 5, 4: 16, 5: 63, 6: 318, 7: 2045}


def nauty(command, stdin=b""):
    return subprocess.run(command.split(), input=stdin, capture_output=True, check=True).stdout


@pytest.mark.parametrize("n", CLASSES)
def test_every_class_is_equally_likely(posetgen, n):
    """Chi-squared over labelg's canonical forms; the false-alarm rate is 1e-3 over the six n."""

    def p_value(flags):
        drawn = posetgen(f"generate -n {n} --count 300000 --seed 1 --format digraph6 {flags}")
        counts = Counter(nauty("nauty-labelg -q", drawn).split())
        assert set(counts) <= classes
        return chisquare([counts[form] for form in classes]).pvalue

    classes = set(nauty("nauty-labelg -q", nauty(f"nauty-genposetg {n} o")).split())
    assert len(classes) == CLASSES[n]
    assert p_value("--unlabelled") > 1e-3 / 6
    assert p_value("") < 1e-3 / 6


def test_stats_of_genposetg_match_the_published_table(posetgen):
    stats = json.loads(posetgen("stats - --json", nauty("nauty-genposetg 7 o")))
    heights = [count for _, count in stats["statistics"]["height"]["histogram"]]
    assert heights == [1, 163, 940, 734, 185, 21, 1]  # OEIS A263859
    posetgen("check -", nauty("nauty-genposetg 7 o"), status=3)


@pytest.mark.parametrize("n", [5, 63, 130])
def test_nauty_reads_the_arcs_that_we_mean(posetgen, n):
    flags = f"generate -n {n} --seed 1 --format"
    listed = [int(word) for word in nauty("nauty-listg -eq", posetgen(f"{flags} digraph6")).split()]
    edges = json.loads(posetgen(f"{flags} jsonl"))["edges"]
    assert listed == [n, len(edges), *(end for edge in edges for end in edge)]
