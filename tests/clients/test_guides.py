"""The manual's commands run as they are shown and print what it says, and its links lead somewhere.

A comment above an `sh` block gives its exit status, or names the other test that runs it. Each line
of a `text` block must begin a line that the `sh` block before it prints, in the same order.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
GUIDES = [PAGES[0], *sorted(DOCS.glob("guides/*.md")), DOCS / "reference/constraints.md"]
BLOCK = re.compile(r"(?:<!-- (.*) -->\n)?```(\w+)\n((?s:.*?))```")
# CI has already built the command, and has run `cargo test`.
CARGO = 'cargo() { if [ "$1" = run ]; then posetgen "${@:4}"; fi; }\n'


def environment(home):
    programs = Path(os.environ["POSETGEN"]).parent
    return os.environ | {
        "PATH": os.pathsep.join(
            [str(programs), str(Path(sys.executable).parent), *os.get_exec_path()]
        ),
        "PKG_CONFIG_PATH": str(programs.parent / "lib/pkgconfig"),
        "HOME": str(home),
        "CARGO_HOME": os.environ.get("CARGO_HOME", str(Path.home() / ".cargo")),
        "RUSTUP_HOME": os.environ.get("RUSTUP_HOME", str(Path.home() / ".rustup")),
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
    }


def follow(page, folder):
    for name in ("examples", "ffi-examples", "packaging"):
        (folder / name).symlink_to(ROOT / name)
    printed = None
    for note, language, text in BLOCK.findall(page.read_text()):
        if language == "text" and printed is not None:
            lines = iter(printed.splitlines())
            for shown in text.splitlines():
                assert any(line.startswith(shown) for line in lines), f"{shown}\n\n{printed}"
        printed = None
        if language == "cpp":
            (folder / "main.cpp").write_text(text)
        elif note.startswith("run by "):
            assert (ROOT / note.removeprefix("run by ")).exists()
        elif language == "sh":
            done = subprocess.run(
                ["bash", "-ec", CARGO + text],
                cwd=folder,
                env=environment(folder),
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            printed = done.stdout
            assert done.returncode == int(note.removeprefix("exit status ") or 0), printed


@pytest.mark.parametrize("page", GUIDES, ids=lambda page: page.stem)
def test_a_guide_can_be_followed(page, tmp_path):
    follow(page, tmp_path)
    if page.stem == "experiment":
        assert (tmp_path / "chart.svg").read_text() == (DOCS / "figures/gantt.svg").read_text()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (path, anchor)
