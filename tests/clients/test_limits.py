"""Large inputs under a cap on memory, and readers of outputs that quit."""

import json
import os
import random
import resource
import subprocess

import networkx
import pytest

COMMAND = os.path.abspath(os.environ["POSETGEN"])


def capped(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, preexec_fn=cap)


@pytest.mark.parametrize(
    ("opening", "row", "closing"),
    [
        ("digraph {\n", "n{} -> n{} [size=1];\n", "}"),
        ("", "{} {}\n", ""),
        ("from,to\n", "t{},t{}\n", ""),
    ],
)
def test_forty_megabytes_are_read_in_two_gigabytes(tmp_path, opening, row, closing):
    draw = random.Random(1)
    rows = "".join(row.format(*sorted(draw.sample(range(500), 2))) for _ in range(50_000))
    (tmp_path / "large").write_text(opening + rows * (40_000_000 // len(rows) + 1) + closing)
    done = capped("stats", "--json", tmp_path / "large")
    assert json.loads(done.stdout)["n"] == 500, done.stderr


def test_the_limit_on_text_holds_as_stated(tmp_path):
    (tmp_path / "large").write_text("1 2\n" * (1 << 24))
    assert capped("stats", tmp_path / "large").returncode == 0
    (tmp_path / "large").write_text("1 2\n" * (1 << 24) + "2 3\n")
    assert "line 16777217: past the limit of 64 MiB" in capped("stats", tmp_path / "large").stderr


@pytest.mark.parametrize(
    "flags",
    [
        "--format dot",
        "--modes 64 --resources 64 --nonrenewable 64 --durations 1..99 --demands 1..99",
    ],
)
def test_the_largest_problems_are_written_in_two_gigabytes(tmp_path, flags):
    (tmp_path / f"n16384_000000.{'dot' if 'dot' in flags else 'mm'}").symlink_to("/dev/null")
    done = capped("instances", "-n", "16384", "--seed", "1", *flags.split(), "-o", tmp_path)
    assert done.returncode == 0, done.stderr


def test_only_a_closed_stdout_is_forgiven(posetgen, tmp_path):
    posetgen("generate -n 8 --count 200000 --seed 1 -o a.bin")

    def shell(line):
        script = f"set -o pipefail; {line}"
        return subprocess.run(["bash", "-c", script, COMMAND], cwd=tmp_path, capture_output=True)

    assert shell('"$0" stats a.bin --per-poset --plot p.svg | head -1').returncode == 0
    posetgen("stats a.bin --plot whole.svg")
    assert (tmp_path / "p.svg").read_text() == (tmp_path / "whole.svg").read_text()
    done = shell('mkfifo pipe; head -1 pipe & "$0" export a.bin -o pipe')
    assert done.returncode == 1 and b"Broken pipe" in done.stderr


@pytest.mark.parametrize(
    "text",
    [
        "a, b -> c, d; e, f [shape=box]",
        "subgraph s {b c} a -> subgraph s {} {subgraph s {x}} -> d",
        r'"r\ns" -> a; b -> "r s"; "x\\y" -> "x\y"; "p" + "q" -> <pq2>; pq -> z',
        '"two\n lines" -> a; "two\nlines" -> b; "one\\\nline" -> c; oneline -> d',
        "a:p:n -> {b -> {c d}} -> e [weight=2][color=red]; rankdir=LR",
    ],
)
def test_dot_is_read_as_graphviz_reads_it(posetgen, text):
    text = f"digraph {{ {text} }}".encode()
    drawn = json.loads(subprocess.check_output(["dot", "-Tdot_json"], input=text))
    theirs = networkx.DiGraph((edge["tail"], edge["head"]) for edge in drawn["edges"])
    theirs.add_nodes_from(node["_gvid"] for node in drawn["objects"][drawn["_subgraph_cnt"] :])
    read = json.loads(posetgen("export - --format jsonl --relation edges", stdin=text))
    ours = networkx.DiGraph(read["edges"])
    ours.add_nodes_from(range(read["n"]))
    assert networkx.is_isomorphic(ours, theirs)


def test_names_pass_to_networkx_and_back(posetgen, tmp_path):
    graph = networkx.DiGraph([("R&D <1>", 'a "b"'), ('a "b"', "é\\")])
    text = json.dumps(networkx.node_link_data(graph)).encode()
    posetgen("export - --format graphml -o out.graphml", stdin=text)
    again = networkx.read_graphml(tmp_path / "out.graphml")
    assert networkx.relabel_nodes(again, dict(again.nodes(data="name"))).edges == graph.edges
