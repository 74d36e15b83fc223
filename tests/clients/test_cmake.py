"""CMake builds the library from its source, as a solver's own build would."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
PROGRAMS = f"""
    add_executable(shared {CHECKOUT}/ffi-examples/cpp/first.cpp)
    target_link_libraries(shared PRIVATE posetgen::posetgen)
    add_executable(static {CHECKOUT}/ffi-examples/cpp/first.cpp)
    target_link_libraries(static PRIVATE posetgen::static)
    add_library(plugin SHARED {CHECKOUT}/ffi-examples/cpp/first.cpp)
    target_link_libraries(plugin PRIVATE posetgen::static)
    file(WRITE ${{CMAKE_BINARY_DIR}}/empty.cpp "")
    add_executable(host ${{CMAKE_BINARY_DIR}}/empty.cpp)
    target_link_libraries(host PRIVATE plugin)
    install(TARGETS shared static)"""
# Neither may change what is built, or where.
HOSTILE = {"CARGO_BUILD_TARGET": "wasm32-unknown-unknown", "LD": "ld.gold"}
# Optimising would take minutes, and is not what is tested.
QUICK = {"CARGO_PROFILE_RELEASE_OPT_LEVEL": "0"}


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, **options)


def configure(folder, lines, *flags, **options):
    opening = (
        "cmake_minimum_required(VERSION 3.16)\nproject(solver CXX)\nset(CMAKE_CXX_STANDARD 11)\n"
    )
    (folder / "CMakeLists.txt").write_text(opening + lines + PROGRAMS)
    return run(shutil.which("cmake"), "-S", folder, "-B", folder / "build", *flags, **options)


def build(folder, lines):
    done = configure(folder, lines)
    assert done.returncode == 0, done.stderr
    done = run("cmake", "--build", folder / "build", "-j2", env=os.environ | HOSTILE | QUICK)
    assert done.returncode == 0, done.stdout + done.stderr
    return folder / "build"


@pytest.fixture(scope="module")
def fetched(tmp_path_factory):
    commit = run("git", "rev-parse", "HEAD", cwd=CHECKOUT).stdout.strip()
    lines = f"""
        include(FetchContent)
        FetchContent_Declare(posetgen GIT_REPOSITORY file://{CHECKOUT} GIT_TAG {commit})
        FetchContent_MakeAvailable(posetgen)"""
    return build(tmp_path_factory.mktemp("solver"), lines)


def assert_both_draw_the_commands_posets(built, posetgen):
    lines = posetgen("generate -n 32 --count 3 --seed 1").decode().splitlines()
    for program in ("shared", "static"):
        assert run(built / program).stdout.splitlines() == [x for x in lines if x[:1].isdigit()]
        needs = run("readelf", "-d", built / program).stdout
        assert ("libposetgen.so.1" in needs) == (program == "shared")


def test_fetch_content_builds_the_library_alone_inside_the_build_tree(fetched, posetgen):
    assert_both_draw_the_commands_posets(fetched, posetgen)
    source, binary = fetched / "_deps/posetgen-src", fetched / "_deps/posetgen-build"
    assert run("git", "status", "--porcelain", "--ignored", cwd=source).stdout == ""
    assert not list(binary.glob("cargo/*/release/posetgen"))
    assert run(fetched / "host").stdout == run(fetched / "static").stdout
    symbols = run("nm", "-g", "--defined-only", "-j", binary / "libposetgen.a").stdout.split()
    assert len(symbols) > 100 and all(name.startswith("posetgen") for name in symbols)


def test_an_installed_project_starts_wherever_it_is_moved(fetched, posetgen, tmp_path):
    assert run("cmake", "--install", fetched, "--prefix", tmp_path / "first").returncode == 0
    moved = (tmp_path / "first").rename(tmp_path / "moved")
    assert str(moved) in run("ldd", moved / "bin/shared").stdout
    assert_both_draw_the_commands_posets(moved / "bin", posetgen)


def test_on_its_own_it_builds_and_installs_a_package(posetgen, tmp_path):
    own, prefix = tmp_path / "own", tmp_path / "prefix"
    for step in [
        ("-S", CHECKOUT, "-B", own),
        ("--build", own),
        ("--install", own, "--prefix", prefix),
    ]:
        done = run("cmake", *step, env=os.environ | QUICK)
        assert done.returncode == 0, done.stdout + done.stderr
    assert run(prefix / "bin/posetgen", "--version").stdout.startswith("posetgen")
    assert (prefix / "lib/libposetgen.so").exists() and (
        prefix / "lib/pkgconfig/posetgen.pc"
    ).exists()
    built = build(tmp_path, f"find_package(posetgen 0.1 REQUIRED PATHS {prefix})")
    assert_both_draw_the_commands_posets(built, posetgen)


def test_add_subdirectory(fetched, posetgen, tmp_path):
    """It shares the folders of the fetched copy, which saves compiling again."""
    lines = f"add_subdirectory({fetched}/_deps/posetgen-src {fetched}/_deps/posetgen-build)"
    assert_both_draw_the_commands_posets(build(tmp_path, lines), posetgen)


def test_without_cargo_it_says_what_to_install(tmp_path):
    bare = {"PATH": os.defpath, "HOME": str(tmp_path)}
    if shutil.which("cargo", path=os.defpath + ":/usr/local/bin"):
        pytest.skip("cargo is among the system's own programs")
    done = configure(tmp_path, f"add_subdirectory({CHECKOUT} posetgen)", env=bare)
    assert done.returncode != 0 and "Install Rust" in " ".join(done.stderr.split())


def mocked(folder, lines, system, *flags):
    """Configures for a system whose compiler is not here, and returns what CMake printed."""
    report = f"""
        add_subdirectory({CHECKOUT} posetgen)
        get_target_property(implib posetgen::posetgen IMPORTED_IMPLIB)
        get_target_property(options posetgen::posetgen INTERFACE_LINK_OPTIONS)
        message("${{implib}} ${{options}}")"""
    opening = "cmake_minimum_required(VERSION 3.16)\nproject(solver NONE)\n"
    (folder / "CMakeLists.txt").write_text(opening + lines + report)
    target = [f"-DCMAKE_SYSTEM_NAME={system}", "-DCMAKE_SYSTEM_PROCESSOR=x86_64"]
    done = run("cmake", "-S", folder, "-B", folder / "build", *target, *flags)
    assert done.returncode == 0, done.stderr
    return done.stderr


@pytest.mark.parametrize(("compiler", "triple"), [("GNU", "gnu/"), ("Clang", "gnullvm/")])
def test_each_mingw_gets_its_own_rust_target(tmp_path, compiler, triple):
    said = mocked(tmp_path, f"set(CMAKE_C_COMPILER_ID {compiler})", "Windows")
    assert f"x86_64-pc-windows-{triple}release/libposetgen.dll.a" in said


@pytest.mark.parametrize("libraries", ["lib", "bin"])
def test_macos_gets_no_import_library_and_no_run_path_twice(tmp_path, libraries):
    said = mocked(tmp_path, "", "Darwin", f"-DCMAKE_INSTALL_LIBDIR={libraries}")
    implib, options = said.split()[-2:]
    paths = [option.split(",")[1] for option in options.split(";")]
    assert implib.endswith("NOTFOUND") and len(set(paths)) == len(paths) > 0
    assert not {"@loader_path", "@loader_path/../lib"} & set(paths)
