"""The generator gives what the command gives."""

import inspect
import json
import re
from pathlib import Path

import numpy as np
import pytest

import posetgen
from posetgen import Generator, Poset

LAWS = [
    ("-n 0", dict(n=0)),
    ("-n 32 --first 500 --threads 1 --simd portable", dict(n=32, first=500, simd="portable")),
    ("-n 130", dict(n=130)),
    ("-n 40 --stream 2", dict(n=40, stream=2)),
    ("-n 20 --stream 4 --natural --height 9", dict(n=20, stream=4, natural=True, height=9)),
    ("-n 70 --method rangen --relations 900", dict(n=70, method="rangen", relations=900)),
    ("-n 30 --natural --covers 52", dict(n=30, natural=True, covers=52)),
    ("-n 30 --stream 3 --max-in-degree 2", dict(n=30, stream=3, max_in_degree=2)),
    ("-n 9 --unlabelled --height 4..", dict(n=9, unlabelled=True, height=(4, None))),
    ("-n 12 --order-strength 0.5 --connected", dict(n=12, order_strength=0.5, connected=True)),
    ("-n 12 --relations 20 --sweeps 300", dict(n=12, relations=np.int64(20), sweeps=300)),
    (
        "-n 30 --covers 50..52 --minimal 3 --maximal ..3 --max-in-degree 3 --max-out-degree 4",
        dict(
            n=30,
            covers=range(50, 53),
            minimal=3,
            maximal=(None, 3),
            max_in_degree=3,
            max_out_degree=4,
        ),
    ),
    ("-n 14 --width 3 --steps 20000", dict(n=14, width=3, steps=20000)),
    ("-n 20 --method dag --edges 25", dict(n=20, method="dag", edges=25)),
    ("-n 20 --method graph-order --p 0.2", dict(n=20, method="graph-order", p=0.2)),
    ("-n 9 --method linear-orders --dimension 2", dict(n=9, method="linear-orders", dimension=2)),
]


def posets_of(jsonl):
    return [Poset(each["n"], each["edges"]) for each in map(json.loads, jsonl.splitlines())]


@pytest.mark.parametrize(("flags", "keywords"), LAWS)
def test_every_way_gives_the_commands_posets(command, flags, keywords):
    flags = f"generate --seed 7 --count 70 {flags}"
    expected = posets_of(command(f"{flags} --format jsonl"))
    generator = Generator(seed=7, count=70, **keywords)
    first = generator.position
    for draw in (
        list,
        lambda g: [next(g), *g.take(3), *g.take()],
        lambda g: list(map(Poset.from_matrix, g.matrices())),
        lambda g: list(map(Poset.from_rows, g.rows(1000, "covers"))),
    ):
        generator.seek(first)
        assert draw(generator) == expected and next(generator, None) is None
    for flag, options in (("", {}), ("--format graphml", dict(format="graphml"))):
        command(f"{flags} {flag} -o theirs --force")
        generator.seek(first)
        generator.write("ours", force=True, sync=True, **options)
        assert Path("ours").read_bytes() == Path("theirs").read_bytes()
        assert list(posetgen.open("ours")) == expected


def test_every_flag_of_generate_is_a_keyword(command):
    flags = set(re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command("generate --help"), re.M))
    keywords = (
        inspect.signature(Generator).parameters | inspect.signature(Generator.write).parameters
    )
    about_printing = {"explain", "help", "output", "quiet"}
    assert flags - {name.replace("_", "-") for name in keywords} == about_printing


def test_fill_writes_in_place_and_refuses_what_it_cannot():
    generator, out = Generator(70, seed=1), np.zeros((5, 70, 2), np.uint64)
    generator.fill(out[1:4])
    assert not out[[0, 4]].any() and generator.position == 3
    assert (out[1:4] == Generator(70, seed=1).rows(3)).all()
    for wrong in (out[::2], out[:, :9], np.asfortranarray(out), np.broadcast_to(out, out.shape)):
        with pytest.raises(ValueError):
            generator.fill(wrong)
    with pytest.raises(TypeError):
        generator.fill(out.astype(np.int64))


def test_a_dags_own_edges():
    generator = Generator(12, seed=1, method="dag", edges=40)
    edges = generator.matrices(3, "edges")
    generator.seek(0)
    generator.write("dags.bin", 3)
    assert edges.sum() == 120 and (posetgen.open("dags.bin").record(2) == edges[2]).all()


def test_shards_merge_and_progress_can_stop_a_file_for_resume(command):
    def stop(done, total):
        if 0 < done < total:
            raise LookupError("enough")

    for index in (0, 1):
        generator, seen = Generator(32, seed=1, count=100_000, shard=(index, 2)), []
        with pytest.raises(LookupError, match="enough"):
            generator.write(f"part{index}", progress=stop)
        with pytest.raises(posetgen.DataError, match="unfinished"):
            posetgen.open(f"part{index}")
        generator.write(f"part{index}", resume=True, progress=lambda *at, s=seen: s.append(at))
        assert seen[-1] == (50_000, 50_000) and seen == sorted(seen)
    command("merge part0 part1 -o merged")
    command("generate -n 32 --count 100000 --seed 1 -o whole")
    assert Path("merged").read_bytes() == Path("whole").read_bytes()
    second = posetgen.open("part1")
    assert second[0] == posetgen.open("whole")[50_000] and second.numbers[-1] == 99_999


def test_like_and_its_overrides(command):
    command("instances -n 20 --covers 26 --seed 1 --format sm -o set")
    model = "set/n20_000000.sm"
    expected = posets_of(command(f"generate --like {model} --height 3.. --seed 2 --format jsonl"))
    for like in (model, Path(model), posetgen.open(model)[0].to_networkx()):
        assert [next(Generator(like=like, height=(3, None), seed=2))] == expected


def test_a_drawn_seed_gives_the_same_posets_again():
    generator = Generator(20)
    assert generator.seed < 10**15 and next(generator) == next(Generator(20, generator.seed))


def test_instances_are_the_commands(command):
    flags = "--preset j30 --seed 3 --count 1 --resource-factor 0.5 --durations 2..5,7 --first 9"
    command(f"instances {flags} --format sm -o set")
    made = posetgen.instances(
        preset="j30", seed=3, count=1, resource_factor=0.5, durations=[(2, 5), 7], first=9
    )
    assert len(made) == 24 and made[-1].cell == dict(covers=62, resource_strength=1, durations=7)
    for problem in made:
        assert problem.render("sm") == Path(f"set/n30_{problem.number:06}.sm").read_text()
        jobs = [[*map(int, line.split())] for line in problem.render().splitlines()]
        assert jobs[1] == problem.capacities.tolist()
        assert [job[0] for job in jobs[2:]] == problem.durations.tolist()
        assert [job[1:5] for job in jobs[2:]] == problem.demands.tolist()
        assert [
            [i, j - 1] for i, job in enumerate(jobs[2:]) for j in job[6:]
        ] == problem.arcs.tolist()
    own = posetgen.instances(posets=Generator(8, 1).take(3), seed=1)
    drawn = posetgen.instances(8, 1, count=3)
    assert [each.render() for each in own] == [each.render() for each in drawn]


def test_dags_keep_their_edges():
    [instance] = posetgen.instances(20, seed=1, method="dag", edges=60)
    assert instance.render("dot").count("->") == 60 > instance.poset.cover_count()
    graph = posetgen.Poset(4, [(0, 1), (1, 2), (2, 3)]).to_networkx()
    graph.add_edge(0, 3)
    dags = Generator(like=graph, method="dag", seed=1).matrices(9, "edges")
    assert dags.sum(axis=(1, 2)).tolist() == [4] * 9


def test_modes_and_lags_are_the_commands(command):
    command("instances -n 9 --seed 1 --modes 2,3 --nonrenewable 2 -o modes")
    command("instances -n 9 --seed 1 --minimal-lags 0.5..2 --maximal-lags 0.3 -o lags")
    modes = posetgen.instances(9, 1, modes=[2, 3], nonrenewable=2)[1]
    [lags] = posetgen.instances(9, 1, minimal_lags=(0.5, 2), maximal_lags=0.3)
    assert modes.render("mm") == Path("modes/n9_000001.mm").read_text()
    assert lags.render("sch") == Path("lags/n9_000000.sch").read_text()
    chosen = np.array([job[mode] for job, mode in zip(modes.modes, modes.known_modes, strict=True)])
    assert modes.modes[1].shape == (3, 7) and (chosen[:, 5:].sum(axis=0) <= modes.budgets).all()
    i, j, least = lags.lags.T
    assert (lags.known_starts[j] - lags.known_starts[i] >= least).all() and least.min() < 0
    with pytest.warns(UserWarning, match="no effect"):
        assert posetgen.instances(9, 1, allow_infeasible=True)[0].known_starts is None
    with pytest.raises(ValueError, match="cannot hold"):
        modes.render("sm")
