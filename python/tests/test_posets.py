"""Posets, files and samples, against networkx, Sage and pandas."""

import copy
import io
import pickle
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import posetgen
from posetgen import Generator, Poset

SOME = [Poset(0), Poset(3), *Generator(20, 1, covers=12).take(3), *Generator(70, 1).take(2)]


@pytest.mark.parametrize("poset", SOME)
def test_queries_agree_with_networkx_and_sage(poset):
    graph, sage = poset.to_networkx(), poset.to_sage()
    closure = nx.transitive_closure_dag(graph)
    assert list(graph) == sorted(sage) == list(range(len(poset)))
    assert sorted(nx.transitive_reduction(closure).edges) == poset.covers()
    assert sorted(map(tuple, sage.cover_relations())) == poset.covers()
    assert np.argwhere(poset.matrix()).tolist() == sorted(map(list, closure.edges))
    assert (poset.height(), poset.width()) == (sage.height(), sage.width())
    assert poset.minimal_elements() == sorted(sage.minimal_elements())
    assert poset.maximal_elements() == sorted(sage.maximal_elements())
    assert poset.component_count() == nx.number_weakly_connected_components(graph)
    assert poset.log2_class_size() == len(closure.edges) - poset.cover_count()
    assert sage.is_linear_extension(poset.linear_extension())
    pairs = [(i, j) for i in graph for j in graph]
    assert all(poset.compare(i, j) == sage.compare_elements(i, j) for i, j in pairs)
    same = [Poset.from_networkx(closure), pickle.loads(pickle.dumps(poset)), copy.deepcopy(poset)]
    assert {poset, *same} == {poset} and len(set(SOME)) == len(SOME)


def test_names_go_round_and_stay_text():
    graph = nx.DiGraph([("<b>", "b & c"), ("b & c", (1, 2))])
    graph.add_node("alone")
    poset = pickle.loads(pickle.dumps(Poset.from_networkx(graph)))
    assert nx.utils.graphs_equal(poset.to_networkx(names=True), graph)
    assert "<b>" in "".join(ElementTree.fromstring(poset._repr_svg_()).itertext())
    assert Poset(500)._repr_svg_() is None and eval(repr(poset)) == poset


@pytest.mark.parametrize("format", ["edges", "digraph6", "jsonl", "dot", "graphml", "matrix"])
def test_every_text_format_opens(format):
    for path in ("all", "each/"):
        Generator(9, 1).write(path, 5, format=format)
        posets = posetgen.open(path)
        assert posets == list(Generator(9, 1).take(5)) and posets[0].names is None


def test_other_peoples_files_open():
    Path("plan.csv").write_text("task;depends on\nroof;walls\nwalls;béton\n", "utf-16")
    [plan] = posetgen.open("plan.csv")
    assert [plan.names[x] for x in plan.linear_extension()] == ["béton", "walls", "roof"]
    [problem] = posetgen.instances(12, 1)
    for format in ("sm", "rcp", "stg", "alb", "dot"):
        Path("project").write_text(problem.render(format))
        assert posetgen.open("project")[0].relation_count() == problem.poset.relation_count()
    Path("two").write_text("0 0\n0 0\n")
    with pytest.raises(posetgen.DataError, match="input_format"):
        posetgen.open("two")
    assert posetgen.open("two", "matrix") == [Poset(2)]


def test_a_binary_file_is_read_lazily():
    Generator(32, 1).write("posets.bin", 30_000)
    with open("posets.bin", "r+b") as file:
        file.seek(256)
        file.write(b"damage")
    file, last = posetgen.open("posets.bin"), Generator(32, 1).take(30_000)[-3:]
    assert (len(file), file.info["seed"]) == (30_000, 1)
    assert list(file[-3:]) == list(last) == list(file[:-4:-1])[::-1]
    for use in (lambda: file[0], file.verify, lambda: posetgen.stats(file)):
        with pytest.raises(posetgen.DataError, match="checksum"):
            use()
    with pytest.raises(IndexError):
        file[30_000]


def test_stats_are_the_commands_from_any_kind_of_sample(command):
    command("generate -n 12 --count 600 --seed 1 -o posets.bin")
    table = pd.read_csv(io.StringIO(command("stats posets.bin --per-poset --csv")))
    drawn = Generator(12, 1).take(600)
    graphs = (poset.to_networkx() for poset in drawn)
    matrices = Generator(12, 1).matrices(600, "covers")
    for sample in ("posets.bin", drawn, list(drawn), graphs, matrices, matrices.tolist()):
        found = pd.DataFrame(posetgen.stats(sample))
        pd.testing.assert_frame_equal(found, table.drop(columns="index"), atol=1e-6)
    assert pd.DataFrame(posetgen.stats([])).empty


def test_check_passes_the_right_law_and_rejects_others():
    """Each of the two right samples has a false-alarm rate of 0.001."""
    report = posetgen.check(Generator(6, 1).matrices(3000))
    assert report and set(pd.DataFrame(report).outcome) <= {"pass", "skip"}
    trees = Generator(7, 1, covers=6, connected=True).take(1000)
    assert posetgen.check(trees) and posetgen.check(list(trees)).verdict == "rejected"
    assert not posetgen.check(Generator(6, 1).take(3000), "unlabelled")
    assert posetgen.check([]).verdict == "too-small" and "consistent" in str(report)
