"""The Julia package, as Pkg installs it from git."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
DRAW = "using Posetgen; print(Posetgen.LIBRARY, ' ', length(first(Generator(5; seed = 1))))"


@pytest.mark.skipif(not shutil.which("julia"), reason="there is no julia")
def test_add_and_using_are_all_that_it_takes(tmp_path):
    def julia(code, **more):
        environment = {
            name: value for name, value in os.environ.items() if name != "POSETGEN_LIBRARY"
        }
        # With no registry and none to ask, only this checkout and the standard library are used.
        environment |= {
            "JULIA_DEPOT_PATH": f"{tmp_path}:",
            "JULIA_PKG_OFFLINE": "true",
            "JULIA_PKG_SERVER": "",
        }
        done = subprocess.run(
            ["julia", "-e", code], env=environment | more, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    registry = tmp_path / "registries/Empty"
    registry.mkdir(parents=True)
    (registry / "Registry.toml").write_text(
        'name = "Empty"\nuuid = "7d2b3c1e-5a64-4f0b-9c8d-1e2f3a4b5c6d"\n[packages]\n'
    )
    origin = tmp_path / "origin"
    git = ["git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    subprocess.run(["git", "clone", "-q", CHECKOUT, origin], check=True)
    subprocess.run([*git, "checkout", "-qb", "followed"], check=True)
    place = f'url = "file://{origin}", rev = "followed", subdir = "ffi-examples/julia"'
    julia(f"using Pkg; Pkg.add({place})", POSETGEN_LIBRARY="only/while/precompiling")

    given = Path(os.environ["POSETGEN"]).resolve().parents[1] / "lib/libposetgen.so"
    assert julia(DRAW, POSETGEN_LIBRARY=str(given)) == f"{given} 5"
    assert not (tmp_path / "posetgen").exists()
    # Optimising would take minutes, and is not what is tested.
    built = julia(DRAW, CARGO_PROFILE_RELEASE_OPT_LEVEL="0", CARGO_PROFILE_RELEASE_LTO="off")
    assert built.startswith(str(tmp_path / "posetgen")) and built.endswith(" 5")
    assert julia(DRAW, RUSTC="none") == built

    # A change to the Rust source alone must call for a new library. A stand-in for cargo gives it.
    subprocess.run([*git, "commit", "-qm", "Change the source", "--allow-empty"], check=True)
    update = "using Pkg; Pkg.offline(false); Pkg.update(update_registry = false)"
    julia(update, POSETGEN_LIBRARY=str(given))
    cargo = tmp_path / "tools/cargo"
    cargo.parent.mkdir()
    cargo.write_text(
        '#!/bin/sh\n[ "$1" = -vV ] && exec echo host: mock\nfor last; do :; done\n'
        f'mkdir -p "$last/mock/release" && cp "{given}" "$last/mock/release"\n'
    )
    cargo.chmod(0o755)
    rebuilt = julia(DRAW, PATH=f"{cargo.parent}:{os.environ['PATH']}")
    assert rebuilt != built and rebuilt.startswith(str(tmp_path / "posetgen"))
