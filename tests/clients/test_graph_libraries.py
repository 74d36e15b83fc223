"""Graph libraries load our output by the manual's own lines, and find the same nodes and edges."""

import json
import re
import subprocess
from pathlib import Path

import igraph
import networkx
import numpy
import pytest
import rustworkx
import sage.all__sagemath_graphs as sage

MANUAL = (Path(__file__).parents[2] / "docs/reference/output.md").read_text()
NAMES = {"networkx": networkx, "igraph": igraph, "rustworkx": rustworkx, "numpy": numpy}
NAMES |= {"DiGraph": sage.DiGraph, "Poset": sage.Poset}


def load(library):
    return eval(re.search(rf"^\| {library} \| `(.*?)` \|$", MANUAL, re.M)[1], dict(NAMES))


@pytest.fixture(params=["-n 1", "-n 20 --order-strength 0.05", "-n 70 --covers 120", "-n 130"])
def expected(request, posetgen, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    posetgen(f"generate {request.param} --seed 1 -o poset.bin")
    for name, suffix in [("graphml",) * 2, ("matrix",) * 2, ("dot",) * 2, ("digraph6", "d6")]:
        posetgen(f"export poset.bin --format {name} -o poset.{suffix}")
    record = json.loads(posetgen("export poset.bin --format jsonl"))
    return list(range(record["n"])), sorted(map(tuple, record["edges"]))


def as_numbers(nodes, edges):
    return sorted(map(int, nodes)), sorted((int(i), int(j)) for i, j in edges)


def by_graphviz(path):
    graph = json.loads(subprocess.check_output(["dot", "-Kosage", "-Tjson0", path]))
    names = [node["name"] for node in graph["objects"]]
    return as_numbers(names, [(names[e["tail"]], names[e["head"]]) for e in graph.get("edges", [])])


def test_each_library_finds_the_same_graph(expected):
    graph = load("networkx")
    assert graph.is_directed() and as_numbers(graph.nodes, graph.edges) == expected
    graph = load("igraph")
    assert graph.is_directed() and as_numbers(graph.vs["id"], graph.get_edgelist()) == expected
    graph = load("rustworkx")
    assert isinstance(graph, rustworkx.PyDiGraph)
    assert as_numbers(graph.node_indices(), graph.edge_list()) == expected
    matrix = load("NumPy")
    assert as_numbers(range(len(matrix)), numpy.argwhere(matrix)) == expected
    poset = load("Sage")
    assert as_numbers(poset, poset.cover_relations()) == expected
    assert by_graphviz("poset.dot") == expected


def test_we_read_what_they_write(expected, posetgen):
    networkx.write_graphml(load("networkx"), "networkx.xml")
    load("igraph").write_graphml("igraph.xml")
    load("igraph").write_dot("igraph.txt")
    subprocess.check_call(["dot", "-Kosage", "-Tdot", "poset.dot", "-o", "graphviz.txt"])
    numpy.savetxt("numpy.matrix", load("NumPy"))
    for name in ["networkx.xml", "igraph.xml", "igraph.txt", "graphviz.txt", "numpy.matrix"]:
        record = json.loads(posetgen(f"export {name} --format jsonl"))
        assert as_numbers(range(record["n"]), record["edges"]) == expected, name


def test_graphviz_reads_a_task_graph(posetgen, tmp_path):
    posetgen("instances -n 30 --covers 45 --seed 1 --format dot --ccr 0.1 -o set")
    nodes, edges = by_graphviz(tmp_path / "set/n30_000000.dot")
    assert nodes == list(range(1, 31)) and len(edges) == 45
