"""The manual's Slurm recipe, with a smaller job, on a cluster of one node on loopback."""

import os
import re
import secrets
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

MANUAL = (Path(__file__).parents[2] / "docs/guides/big-jobs.md").read_text()
JOB = "-n 64 --count 1500000"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def shell(line):
    return subprocess.run(line, shell=True, capture_output=True, text=True).stdout.strip()


def wait_for(what, condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline, f"waiting for {what}: {shell('sinfo; squeue')}"
        time.sleep(0.05)


@pytest.fixture
def cluster(monkeypatch):
    host, commands = socket.gethostname().split(".")[0], Path(os.environ["POSETGEN"]).parent
    # Sockets need short paths.
    with tempfile.TemporaryDirectory(dir="/tmp") as home:
        os.chmod(home, 0o755)
        Path(home, "key").write_bytes(secrets.token_bytes(64))
        Path(home, "key").chmod(0o600)
        settings = f"""
            ClusterName=test SlurmUser=root AuthInfo=socket={home}/munge
            SlurmctldHost={host}(127.0.0.1) SlurmctldPort={free_port()} SlurmdPort={free_port()}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny SlurmdParameters=config_overrides
            StateSaveLocation={home} SlurmdSpoolDir={home} MailProg=/bin/true
            SlurmctldPidFile={home}/slurmctld.pid SlurmdPidFile={home}/slurmd.pid
            ProctrackType=proctrack/linuxproc SelectType=select/cons_tres ReturnToService=2"""
        lines = [line.replace("munge", "munge,cred_expire=5") for line in settings.split()]
        lines += [f"NodeName={host} NodeAddr=127.0.0.1 CPUs=8"]
        lines += [f"PartitionName=all Nodes={host} Default=YES"]
        Path(home, "slurm.conf").write_text("\n".join(lines) + "\n")
        monkeypatch.setenv("SLURM_CONF", f"{home}/slurm.conf")
        monkeypatch.setenv("PATH", f"{commands.absolute()}:/usr/sbin:{os.environ['PATH']}")
        places = [f"--{name}-file={home}/{name}" for name in ("key", "pid", "seed")]
        daemons = [subprocess.Popen(["munged", "-Ff", f"--socket={home}/munge", *places])]
        try:
            wait_for("munged", Path(home, "munge").exists)
            daemons += [subprocess.Popen([name, "-D"]) for name in ("slurmctld", "slurmd")]
            wait_for("the node", lambda: shell("sinfo -h -o %t") == "idle")
            yield
        finally:
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait()


@pytest.mark.skipif(os.getuid() != 0, reason="Slurm's daemons need root")
def test_a_requeued_task_resumes_and_the_shards_merge(cluster, posetgen, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    task, submit = re.findall(r"```sh\n(.*?)```", MANUAL.split("## Slurm")[1], re.S)
    task = task.replace("-n 64 --count 1000000000", JOB).replace("0-63", "0-1").replace("/64", "/2")
    Path("shards.sh").write_text(task)
    # On a site with several clusters, --parsable adds the cluster's name.
    named = 'sbatch() { command sbatch "$@" | sed "s/$/;test/"; }\n'
    job = shell(f"{named}{submit} echo $job").split()[-1].split(";")[0]

    wait_for("the first task", Path("part0.bin").exists)
    subprocess.check_call(["pkill", "-STOP", "-f", "^posetgen generate .* -o part0.bin$"])
    subprocess.check_call(["scontrol", "requeue", f"{job}_0"])
    wait_for("the requeue", lambda: shell(f"squeue -h -j {job}_0 -o %t") == "PD")
    assert "unfinished" in shell("posetgen info part0.bin 2>&1")
    wait_for("the merge", lambda: shell("squeue -h") == "")

    posetgen(f"generate {JOB} --seed 7 --stream 5 -o whole.bin")
    assert subprocess.call(["cmp", "all.bin", "whole.bin"]) == 0
