import subprocess
import sys

import pytest


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    def run(line):
        return subprocess.check_output([sys.executable, "-m", "posetgen", *line.split()], text=True)

    return run
