"""The commands that the manual's page on experiments shows, and the table that it prints."""

import os
import re
import subprocess
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def test_an_experiment_goes_from_a_design_to_a_table_and_a_chart(tmp_path):
    page = (DOCS / "experiment.md").read_text()
    script = "\n".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))
    path = f"{Path(os.environ['POSETGEN']).parent}{os.pathsep}{os.environ['PATH']}"
    said = subprocess.check_output(
        ["bash", "-ec", script], cwd=tmp_path, env=os.environ | {"PATH": path}, text=True
    )
    [table] = re.findall(r"```text\n(.*?)```", page, re.DOTALL)
    assert table in said
    assert (tmp_path / "chart.svg").read_text() == (DOCS / "figures/gantt.svg").read_text()
