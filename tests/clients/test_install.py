"""The installer, used as packagers use it."""

import os
import subprocess
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, **options)


@pytest.fixture(scope="module", params=["lib", "lib64", "lib/x86_64-linux-gnu"])
def staged(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("stage")
    command = [CHECKOUT / "packaging/install.sh", "--libdir", request.param, "/usr"]
    done = run(*command, cwd=folder, umask=0o077, env=os.environ | {"DESTDIR": "root"})
    assert done.returncode == 0, done.stderr
    top = request.param.split("/")[0]
    (folder / "root" / top).symlink_to(f"usr/{top}")
    return folder / "root", request.param


def test_everything_is_in_its_place_and_readable(staged):
    root, libdir = staged
    assert all(path.stat().st_mode & 0o004 for path in root.rglob("*"))
    assert not (CHECKOUT / "root").exists() and (root / "usr" / libdir / "libposetgen.a").exists()
    page = (root / "usr/share/man/man1/posetgen-generate.1").read_text()
    assert page.count(".TH") == 1 and r"max\-in\-degree" in page
    script = f"source {root}/usr/share/bash-completion/completions/posetgen"
    script += "; COMP_WORDS=(posetgen gen) COMP_CWORD=1; _posetgen posetgen gen; echo $COMPREPLY"
    assert run("bash", "-c", script).stdout == "generate\n"


def test_a_static_program_links_by_pkg_config(staged, tmp_path):
    root, libdir = staged
    search = os.environ | {"PKG_CONFIG_PATH": f"{root}/usr/{libdir}/pkgconfig"}
    flags = run("pkg-config", "--static", "--cflags", "--libs", "posetgen", env=search).stdout
    source, program = CHECKOUT / "ffi-examples/c/first.c", tmp_path / "first"
    subprocess.check_call(["cc", "-static", source, "-o", program, *flags.split()])
    assert run(program).stdout.count("\n") > 32


@pytest.mark.parametrize(
    ("wanted", "is_found"),
    [("0.0.1", True), ("0.0.1...<9", True), ("0.0.1...<0.1", False), ("0...0.0.9", False)],
)
def test_cmake_finds_it_through_a_link_and_heeds_ranges(staged, tmp_path, wanted, is_found):
    root, libdir = staged
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.19)
        project(first C)
        find_package(posetgen {wanted} REQUIRED PATHS {root}/{libdir}/cmake NO_DEFAULT_PATH)
        add_executable(first {CHECKOUT}/ffi-examples/c/first.c)
        target_link_libraries(first posetgen::posetgen)""")
    done = run("cmake", "-S", tmp_path, "-B", tmp_path / "build")
    assert (done.returncode == 0) == is_found, done.stderr
    if is_found:
        assert run("cmake", "--build", tmp_path / "build").returncode == 0
    else:
        assert "requested version range" in " ".join(done.stderr.split())
