"""The tests run against the installed package, with the `zf` that came with it."""

import os
import pathlib
import signal
import subprocess
import sysconfig

import networkx as nx
import pytest
from distributed import Client, LocalCluster


@pytest.fixture(scope="session", autouse=True)
def scripts_on_path():
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]


@pytest.fixture(scope="session", autouse=True)
def hears_ctrl_c():
    """A run in the background starts with it ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def root():
    return pathlib.Path(__file__).parents[2]


@pytest.fixture(scope="session")
def hard():
    """A graph that no engine finishes."""
    return nx.random_regular_graph(7, 300, seed=1)


@pytest.fixture(scope="session")
def geng():
    def run(*arguments):
        command = ["nauty-geng", "-q", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()

    return run


@pytest.fixture
def client():
    shape = {"n_workers": 2, "threads_per_worker": 1, "memory_limit": 2**30}
    place = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**shape, **place) as cluster, Client(cluster) as client:
        yield client
