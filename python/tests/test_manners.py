"""Errors, warnings, Ctrl-C, the GIL, processes and the documentation."""

import doctest
import importlib.metadata
import inspect
import multiprocessing
import pickle
import re
import signal
import subprocess
import sys
import sysconfig
import threading
import warnings
from pathlib import Path

import networkx as nx
import pytest

import posetgen
from posetgen import Generator, Poset

HERE = Path(__file__).parent
PUBLIC = [getattr(posetgen, name) for name in [*posetgen.__all__, "open"]]


def broken():
    yield Poset(2)
    raise ZeroDivisionError("mine")


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: Generator(), TypeError, "n is needed"),
        (lambda: Generator(-1), ValueError, "n = -1"),
        (lambda: Generator(2.5), TypeError, "whole number"),
        (lambda: Generator(10**6), ValueError, "limit"),
        (lambda: Generator(5, seed=2**64), ValueError, "seed"),
        (lambda: Generator(5, method="best"), ValueError, "choose from uniform"),
        (lambda: Generator(5, height=[2, 3]), TypeError, "tuple"),
        (lambda: Generator(5, height=range(1, 5, 2)), TypeError, "range"),
        (lambda: Generator(5, order_strength=float("nan")), ValueError, "from 0 to 1"),
        (lambda: Generator(10, height=3, width=3), posetgen.UnsatisfiableError, "height"),
        (lambda: Generator(5, count=9, shard=(0, 2)), ValueError, "common seed"),
        (lambda: Generator(5).matrices(), TypeError, "no end"),
        (lambda: Generator(5).matrices(1, "edges"), ValueError, "needs method dag"),
        (lambda: Generator(64).rows(2**48), MemoryError, "allocate"),
        (lambda: Generator(5).write("no/such/folder", 1), FileNotFoundError, "no/such"),
        (lambda: [Generator(5).write("a", 1) for _ in "12"], FileExistsError, "force=True"),
        (lambda: posetgen.open("missing"), FileNotFoundError, "missing"),
        (lambda: Poset(2, [(0, 1), (1, 0)]), posetgen.DataError, "cycle"),
        (lambda: Poset(2, [(0, 2)]), ValueError, "not below n"),
        (lambda: Poset(2).less(0, 2), IndexError, "no element 2"),
        (lambda: Poset.from_matrix([[0, 1]]), ValueError, "square"),
        (lambda: Poset.from_networkx(nx.path_graph(3)), posetgen.DataError, "undirected"),
        (lambda: posetgen.stats(Generator(5)), TypeError, "no end"),
        (lambda: posetgen.stats(broken()), ZeroDivisionError, "mine"),
        (lambda: posetgen.check([Poset(2), Poset(3)]), ValueError, "one size"),
        (lambda: posetgen.instances(5, colour=1), TypeError, "colour"),
        (lambda: posetgen.instances(preset="j31"), ValueError, "j30, j60"),
        (lambda: posetgen.instances(5, resources=0), ValueError, "resources"),
    ],
)
def test_errors_fit_and_name_their_cause(call, kind, words):
    with pytest.raises(kind, match=words) as raised:
        call()
    assert isinstance(pickle.loads(pickle.dumps(raised.value)), kind)


def test_caveats_are_warnings_at_the_callers_line():
    with pytest.warns(posetgen.UniformityWarning, match="too few") as seen:
        Generator(40, method="metropolis").write("posets.bin", 1)
        posetgen.open("posets.bin")
        posetgen.instances(40, method="metropolis")
    assert [each.filename for each in seen] == [__file__] * 3
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert Generator(30, covers=52).caveat is None


# Each would take from many minutes to years.
ENDLESS = [
    "next(Generator(300, 1, sweeps=10**6))",
    "Generator(300, 1, sweeps=10**6, threads=2).rows(2000)",
    "Generator(50, 1, relations=400, sweeps=10**6).write('file', 2000)",
    "next(Generator(1000, 1, relations=400_000, sweeps=10**6))",
    "Generator(20, 1, method='dag', steps=10**12).matrices(200)",
    "next(Generator(20, 1, covers=20, steps=10**12))",
    "[Generator(3000, 1, max_in_degree=3) for _ in range(100)]",
    "posetgen.check(Generator(32, 1).take(10**12))",
    "posetgen.instances(20, 1, covers=20, steps=10**12, count=9)",
    "list(posetgen.problems(10_000, 1, maximal_lags=0.5, count=9))",
    """posetgen.open("/dev/fd/%d" % (blanks := os.popen("yes '' 2>&-")).fileno())""",
]


@pytest.mark.parametrize("call", ENDLESS)
def test_long_calls_release_the_gil_and_stop_on_ctrl_c(call):
    """The signal comes from a Python thread, which can run only if the GIL is free."""
    script = f"""
import os, signal, threading, posetgen
from posetgen import Generator
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt:
    print("stopped", next(Generator(3, 1)).n)"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert done.stdout == b"stopped 3\n" and b"panic" not in done.stderr


def test_an_interrupted_generator_gives_the_right_posets_afterwards():
    def interrupt(*_):
        raise TimeoutError

    generator, before = Generator(40, 1, sweeps=20_000), signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.02)
    with pytest.raises(TimeoutError):
        next(generator)
    signal.signal(signal.SIGALRM, before)
    assert generator.position == 0 and next(generator) == next(Generator(40, 1, sweeps=20_000))


def test_a_file_that_is_open_is_measured_whatever_has_its_name():
    Generator(5, 1).write("posets.bin", 9)
    file = posetgen.open("posets.bin")
    Generator(7, 1).write("posets.bin", 9, force=True)
    assert posetgen.stats(file)["n"].tolist() == [5] * 9


def test_an_array_that_is_being_filled_is_refused():
    """The second fill comes from a signal handler, which runs while the first is at work."""
    rows = Generator(300, 1).rows(1)
    before = signal.signal(signal.SIGALRM, lambda *_: Generator(300, 1).fill(rows))
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    with pytest.raises(ValueError, match="being filled"):
        Generator(300, 1, sweeps=10**6).fill(rows)
    signal.signal(signal.SIGALRM, before)


def test_the_columns_of_a_table_can_be_given(tmp_path):
    (tmp_path / "plan.csv").write_text("Task,After\nA,\nB,Z\n")
    with pytest.raises(posetgen.DataError, match="predecessor_column"):
        posetgen.open(tmp_path / "plan.csv")
    [plan] = posetgen.open(tmp_path / "plan.csv", predecessor_column=2, allow_missing=True)
    assert [(plan.names[i], plan.names[j]) for i, j in plan.covers()] == [("Z", "B")]
    like = Generator(like=tmp_path / "plan.csv", predecessor_column="After", allow_missing=True)
    assert (like.n, len(next(like).covers())) == (3, 1)


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_processes(start):
    generator = Generator(32, 1, threads=2)
    generator.write("posets.bin", 50_000)
    shared = [
        generator.take(3),
        posetgen.open("posets.bin")[7:9],
        Generator(12, 1, count=2, covers=9),
    ]
    problems = posetgen.instances(6, 1, count=2)
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert pool.map(list, shared) == list(map(list, shared))
        assert pool.map(posetgen.Instance.render, problems) == [each.render() for each in problems]
        assert (pool.apply(Generator.rows, (generator, 50_000)) == generator.rows(50_000)).all()


def test_threads_share_a_sequence():
    posets, found = Generator(20, 1).take(3000), []
    threads = [threading.Thread(target=lambda: found.append(list(posets))) for _ in range(4)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    assert found == [list(posets)] * 4


def test_the_wheel_has_the_command_and_needs_only_numpy():
    command = Path(sysconfig.get_path("scripts"), "posetgen")
    version = subprocess.check_output([command, "--version"], text=True)
    assert version.split() == ["posetgen", posetgen.__version__]
    assert [re.match(r"\w+", need)[0] for need in importlib.metadata.requires("posetgen")] == [
        "numpy"
    ]
    endless = [command, *"generate -n 300 --sweeps 1000000".split()]
    with subprocess.Popen(endless, stderr=subprocess.PIPE, preexec_fn=heed_ctrl_c) as running:
        assert running.stderr.readline().startswith(b"seed")
        running.send_signal(signal.SIGINT)
        assert running.wait(60) == -signal.SIGINT


def heed_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.parametrize("thing", [posetgen, *PUBLIC])
def test_docstrings_are_there_and_true(thing):
    members = [member for name, member in vars(thing).items() if not name.startswith("_")]
    described = [m for m in members if inspect.isroutine(m) or isinstance(m, property)]
    assert all(each.__doc__ for each in [thing, *described])
    examples = doctest.DocTestParser().get_doctest(thing.__doc__, dict(vars(posetgen)), "", "", 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("function", [Generator, Generator.write, posetgen.instances])
def test_docstrings_name_every_keyword(function):
    names = inspect.signature(function).parameters.keys() - {"self", "path", "seed"}
    assert names <= set(re.findall(r"\w+", function.__doc__))


@pytest.mark.parametrize("page", ["README.md", "python.md"])
def test_the_manuals_examples(page):
    folders = [HERE, HERE.parent.parent, HERE.parent.parent / "docs/guides"]
    text = next(folder / page for folder in folders if (folder / page).exists()).read_text()
    examples = re.findall(r"```python\n(.*?)```", text, re.S)
    assert examples
    exec("".join(examples), {})
