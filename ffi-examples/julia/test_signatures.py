"""Holds the Julia module to the C header, and its test's expected poset to the command."""

import json
import os
import re
import subprocess
from pathlib import Path

HERE = Path(__file__).parent
HEADER = re.sub(r"/\*.*?\*/", "", (HERE / "../../include/posetgen.h").read_text(), flags=re.DOTALL)
MODULE = "".join(path.read_text() for path in sorted((HERE / "src").glob("*.jl")))

SCALARS = {
    "void": "Cvoid",
    "char": "Cchar",
    "double": "Cdouble",
    "size_t": "Csize_t",
    "int32_t": "Int32",
    "uint32_t": "UInt32",
    "uint64_t": "UInt64",
    "posetgen_status": "Int32",
    "posetgen_lag": "Lag",
}


def julia_type(declaration):
    base = declaration.replace("const", "").replace("*", " ").split()[0]
    if base == "char" and "const" in declaration:
        return "Cstring" if declaration.count("*") == 1 else "Ptr{Cstring}"
    stars = declaration.count("*")
    return "Ptr{" * stars + SCALARS.get(base, "Cvoid") + "}" * stars


def declared(name):
    result, parameters = re.search(rf"^([\w *]+?){name}\((.*?)\);", HEADER, re.M | re.S).groups()
    parameters = [] if parameters == "void" else parameters.split(",")
    return [julia_type(part) for part in [*parameters, result]]


def mismatches(module):
    calls = re.findall(r"@ccall LIBRARY\.(\w+)(\(.*?\)::[\w{}]+)", module)
    assert len(calls) == module.count("@ccall") > 10
    types = {call: re.findall(r"::([\w{}]+)", call[1].replace("Ref{", "Ptr{")) for call in calls}
    return [name for (name, _), used in types.items() if used != declared(name)]


def test_every_call_has_the_headers_signature():
    assert mismatches(MODULE) == []


def test_a_wrong_signature_is_noticed():
    assert mismatches(MODULE.replace("k::UInt64", "k::UInt32")) == ["posetgen_generator_seek"]


def test_constants_are_the_headers():
    constants = re.findall(r"const (\w+) = U?Int32\((\d+)\)", MODULE)
    assert constants
    for name, value in constants:
        assert f"#define POSETGEN_{name} {value}\n" in HEADER


def test_the_expected_poset_is_the_commands():
    command = [os.environ["POSETGEN"], "generate", "-n", "5", "--seed", "1", "--format", "jsonl"]
    edges = json.loads(subprocess.check_output(command))["edges"]
    expected = [(i + 1, j + 1) for i, j in edges]
    assert f"const FIRST = {expected}" in (HERE / "test/runtests.jl").read_text()
