"""System calls fail, as they do on clusters. strace makes them."""

import os
import pty
import re
import shutil
import subprocess
from pathlib import Path

import pytest

BINARY = "generate -n 32 --count 100000 --seed 1"
TEXT = "generate -n 8 --count 300000 --seed 1 --format digraph6"
COMMAND = os.path.abspath(os.environ["POSETGEN"])


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def traced(flags, line, **streams):
    """The result, and the calls that were traced."""
    command = ["strace", "-fyqq", "-o", "../trace", *flags.split(), COMMAND, *line.split()]
    done = subprocess.run(command, **({"stderr": subprocess.PIPE} | streams), text=True)
    return done, Path("../trace").read_text().splitlines()


def right(posetgen, job):
    posetgen(f"{job} -o ../right --force")
    return Path("../right").read_bytes()


def each_failure(call, line):
    """Runs once for each such call on an output by the main thread, with that call failing."""
    Path("out").write_text("old")
    _, calls = traced(f"-e {call}", f"{line} --threads 1")
    ours = [k for k, text in enumerate(calls, 1) if os.getcwd() in text]
    assert ours
    for k in ours:
        Path("out").write_text("old")
        yield traced(f"-e {call} -e inject={call}:error=EDQUOT:when={k}", f"{line} --threads 1")[0]


@pytest.mark.parametrize("job", [BINARY, TEXT])
@pytest.mark.parametrize(("call", "flag"), [("close", ""), ("fsync", "--sync")])
def test_success_means_that_the_data_was_taken(posetgen, job, call, flag):
    expected, outcomes = right(posetgen, job), []
    for done in each_failure(call, f"{job} -o out --force {flag}"):
        assert os.listdir() == ["out"]
        if done.returncode == 0:
            assert Path("out").read_bytes() == expected
        else:
            assert "quota" in done.stderr and "wrote" not in done.stderr
        outcomes.append((done.returncode, Path("out").read_bytes() == b"old"))
    # A replacement's data is first handed over while the old file still stands. After that only
    # a binary file is synced.
    assert outcomes[0] == (1, (job, call) != (BINARY, "fsync"))


@pytest.mark.parametrize("job", [BINARY, TEXT, "instances -n 5 --seed 1"])
def test_sync_reaches_data_and_names_and_is_off_by_default(job):
    synced = "".join(traced("-e fsync", f"{job} -o out --sync")[1])
    assert f"<{os.getcwd()}>" in synced and f"<{os.getcwd()}/" in synced
    assert traced("-e fsync", f"{job} -o other")[1] == []


def test_a_failed_close_leaves_a_new_file_unfinished_and_is_seen_on_stdout(posetgen):
    flags = f"-P {os.getcwd()}/out -e inject=close:error=EIO"
    assert traced(flags, f"{BINARY} -o out")[0].returncode == 1
    assert "unfinished" in traced("-e none", "info out")[0].stderr
    with open("out", "w") as out:
        assert traced(flags, TEXT, stdout=out)[0].returncode == 1


@pytest.mark.parametrize(
    ("job", "flags"),
    [
        (BINARY, "-e inject=clone,clone3:error=EAGAIN"),
        (BINARY, "-e inject=clone,clone3:error=EAGAIN:when=2+"),
        (TEXT, "-e inject=clone,clone3:error=EAGAIN"),
        (BINARY, "-e inject=madvise:error=ENOSYS"),
        (BINARY, "-e inject=madvise:error=EPERM"),
        (BINARY, "-e inject=fallocate:error=EOPNOTSUPP"),
        (BINARY, "-e inject=fallocate:error=ENOSYS"),
        (BINARY, "-e inject=flock:error=ENOLCK"),
        (TEXT, "-e inject=renameat2:error=EINVAL -e inject=link,linkat:error=EPERM"),
    ],
)
def test_what_a_system_lacks_is_done_without(posetgen, job, flags):
    expected = right(posetgen, job)
    for force in ("", "--force"):
        done, calls = traced(flags, f"{job} --threads 3 -o out {force}")
        assert done.returncode == 0 and (force or any("INJECTED" in call for call in calls))
        assert Path("out").read_bytes() == expected and os.listdir() == ["out"]


def test_files_that_cannot_be_mapped_are_written_and_read(posetgen):
    for line in (f"{BINARY} -o out", f"{BINARY} -o out --resume", "verify out", "stats out"):
        done, calls = traced(f"-P {os.getcwd()}/out -e inject=mmap:error=ENODEV", line)
        assert done.returncode == 0 and any("INJECTED" in call for call in calls)
    assert Path("out").read_bytes() == right(posetgen, BINARY)


@pytest.mark.parametrize(
    "flags",
    [
        "-e inject=fallocate:error=ENOSPC",
        "-e inject=madvise:error=EFAULT -e inject=pwrite64:error=ENOSPC:when=2+",
        "-e inject=fallocate:error=EOPNOTSUPP -e inject=pwrite64:error=ENOSPC:when=12+",
    ],
)
def test_a_full_disk_keeps_the_old_file(flags):
    Path("out").write_text("old")
    done, _ = traced(flags, f"{BINARY} --threads 1 -o out --force")
    assert done.returncode == 1 and "No space left" in done.stderr
    assert Path("out").read_text() == "old" and os.listdir() == ["out"]


def test_the_progress_bar_does_without_its_thread():
    screen, terminal = pty.openpty()
    viewer = subprocess.Popen("cat", stdin=screen, stdout=subprocess.PIPE)
    done, _ = traced("-e inject=clone,clone3:error=EAGAIN", f"{BINARY} -o out", stderr=terminal)
    os.close(terminal)
    assert done.returncode == 0 and b"wrote 100,000 posets" in viewer.communicate()[0]


@pytest.mark.skipif(os.getuid() != 0, reason="only root can give a file away")
def test_the_owner_and_the_access_list_are_kept(posetgen):
    Path("out").write_text("old")
    shutil.chown("out", 12345, 54321)
    subprocess.run(["setfacl", "-m", "u:777:rw,g::-", "out"])
    before = subprocess.check_output(["getfacl", "-n", "out"], text=True)
    posetgen(f"{TEXT} -o out --force")
    assert subprocess.check_output(["getfacl", "-n", "out"], text=True) == before
    assert re.search("owner: 12345", before)


def test_a_resume_that_cannot_sync_leaves_a_complete_file_complete(posetgen):
    expected = right(posetgen, BINARY)
    Path("out").write_bytes(expected)
    done, _ = traced("-e fdatasync -e inject=fdatasync:error=EIO", f"{BINARY} -o out --resume")
    assert done.returncode == 1 and "cannot sync" in done.stderr
    assert Path("out").read_bytes() == expected


def test_a_file_system_without_fdatasync_serves(posetgen):
    done, _ = traced("-e fdatasync -e inject=fdatasync:error=EINVAL", f"{BINARY} -o out")
    assert done.returncode == 0 and Path("out").read_bytes() == right(posetgen, BINARY)


def test_a_long_pilot_shows_on_a_terminal_that_has_stdout_too():
    ours, theirs = pty.openpty()
    line = "generate -n 2000 --method dag --edges 4000 --seed 1"
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(
        [COMMAND, *line.split()], stdout=theirs, stderr=theirs, env=environment
    ) as child:
        shown = os.read(ours, 200)
        child.kill()
    assert b"pilot" in shown


SHARD = "instances -n 5 --count 4 --seed 1 -o set --shard"


def test_shards_lock_a_regular_file_that_is_open_for_writing():
    """NFS carries no other lock to the other machines."""
    done, calls = traced("-e openat,flock", f"{SHARD} 0/2")
    opened = [call for call in calls if "openat" in call and ".posetgen-lock" in call]
    locked = [call for call in calls if "LOCK_EX" in call]
    assert done.returncode == 0 and opened and all("O_RDWR" in call for call in opened)
    assert any(".posetgen-lock>" in call for call in locked)
    assert not any("/set>" in call for call in locked)


def test_shards_refuse_a_folder_without_locks():
    done, _ = traced("-e flock -e inject=flock:error=ENOLCK", f"{SHARD} 0/2")
    assert done.returncode == 1 and "a folder of its own" in done.stderr
    assert os.listdir("set") == []
