"""Other people's programs judge the command's output. POSETGEN names the command."""

import os
import subprocess

import pytest


@pytest.fixture
def posetgen(tmp_path):
    def run(line, stdin=b"", status=0):
        command = [os.path.abspath(os.environ["POSETGEN"]), *line.split()]
        done = subprocess.run(command, input=stdin, capture_output=True, cwd=tmp_path)
        assert done.returncode == status, done.stderr
        return done.stdout

    return run
