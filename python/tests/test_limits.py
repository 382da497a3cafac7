"""Limits and Ctrl-C outside a solve, and the files that calls write."""

import os
import signal
import subprocess
import sys
import threading

import pytest

import zeroforce as zf


def test_the_memory_limit_covers_reading(tmp_path):
    path = tmp_path / "big.col"
    path.write_text("p edge 10000000 0\n")
    calls = [
        lambda **limit: zf.solve(path, **limit),
        lambda **limit: zf.check(path, [], **limit),
        lambda **limit: list(zf.solve_many(path, **limit)),
        lambda **limit: zf.verify(path, path, **limit),
    ]
    for call in calls:
        with pytest.raises(ValueError, match="memory limit"):
            call(memory_limit="200M")


def test_a_check_keeps_the_time_limit():
    grid, members = zf.generate("grid", 20, 20), [v for v in range(400) if v % 90 != 50]
    with pytest.raises(TimeoutError):
        zf.check(grid, members, tolerate=2, time_limit=0)
    assert zf.check(grid, members, time_limit=0)


def test_ctrl_c_stops_reading_and_generating(tmp_path):
    silent = tmp_path / "pipe"
    os.mkfifo(silent)
    for call in [lambda: zf.Graph(silent), lambda: zf.generate("gnp", 10**7, 1e-7)]:
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
        with pytest.raises(KeyboardInterrupt):
            call()


def test_a_full_disk_leaves_the_good_file(tmp_path):
    path = tmp_path / "a.g6"
    path.write_text("good")
    script = (
        "import resource, sys, zeroforce; resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9));"
        "zeroforce.generate('cycle', 99, output=sys.argv[1])"
    )
    ran = subprocess.run([sys.executable, "-c", script, path], capture_output=True, check=False)
    assert b"OSError" in ran.stderr and path.read_text() == "good"
    assert list(tmp_path.iterdir()) == [path]


def test_a_certificate_is_set_aside(tmp_path):
    path = tmp_path / "a.cert"
    zf.solve("IheA@GUAo", certificate=path)
    assert "a.cert.old" in zf.solve("Bw", certificate=path).notes[-1]
    assert zf.verify("IheA@GUAo", tmp_path / "a.cert.old")
