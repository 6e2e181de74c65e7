"""Ctrl-C ends a batch without waiting for its work."""

import signal
import threading

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import latin, persons
from translit_er.kernel import batch, job
from translit_er.kernel.forest import Forest, Known, Use
from translit_er.kernel.model import shipped_model
from translit_er.kernel.values import encoded
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.nodes import nodes_of


@pytest.fixture(autouse=True)
def ctrl_c_is_heeded():
    """A shell starts its background jobs with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def press_ctrl_c():
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)


def interrupt_at(monkeypatch, call):
    """Presses Ctrl-C at this one of the kernel's questions whether to go on. Returns a list of them."""
    calls = []

    def progress(_):
        calls.append(None)
        if len(calls) == call:
            press_ctrl_c()

    monkeypatch.setattr(job._Watcher, "progress", property(progress, lambda *_: None), raising=False)
    return calls


def test_every_step_of_a_job_is_left_behind(monkeypatch):
    table = pa.table({"name": list(map(latin, persons(400, seed=0))) * 2, "born": [*range(1500, 2299), None]})
    calls = interrupt_at(monkeypatch, 0)
    te.Resolver(threads=1).dedupe(table, must_agree="born")
    assert len(calls) > 10
    for call in range(1, len(calls) + 1):
        asked = interrupt_at(monkeypatch, call)
        with pytest.raises(KeyboardInterrupt):
            te.Resolver(threads=1).dedupe(table, must_agree="born")
        assert len(asked) == call


def test_the_error_of_a_long_step_is_the_callers():
    with pytest.raises(ZeroDivisionError):
        te.Resolver(progress=lambda *_: 1 / 0).dedupe(pa.table({"name": ["Ada Berg"]}))


@pytest.mark.parametrize("threads", [1, 2])
def test_the_names_not_yet_compared_are_dropped(threads):
    calls = []

    def progress(done, _):
        calls.append(done)
        if len(calls) == 2:
            press_ctrl_c()

    with pytest.raises(KeyboardInterrupt):
        te.Resolver(threads=threads, progress=progress).dedupe(
            pa.table({"name": list(map(latin, persons(10_000, seed=0)))})
        )
    assert calls[-1] < 5000


def test_one_large_part_of_the_graph_is_dropped_half_way(monkeypatch):
    count, names = 1_000_000, pa.array(["Ada Berg"])
    nodes = nodes_of(np.zeros(2 * count, int), encoded([], 2 * count)).take(np.zeros(2 * count, int))
    forest = Forest.of(
        Matcher(shipped_model(), 0.8, 2, None).job(), names, nodes, Matches.none(), Known.nothing(nodes)
    )
    chains = np.arange(2 * count - 2)[:, None] + [0, 2]
    interrupt_at(monkeypatch, 3)
    with pytest.raises(KeyboardInterrupt):
        forest.offer_by_part(chains, np.arange(2 * count) % 2, Use.MERGE)
    assert len(np.unique(forest.labels())) > count


def test_long_names_go_to_the_kernel_a_few_at_a_time(monkeypatch):
    calls, collect = [], batch.collect
    monkeypatch.setattr(batch, "collect", lambda *arguments: calls.append(None) or collect(*arguments))
    names = pa.array(["Ada", None, *["я" * 512] * 20, "Ada"])
    assert te.distance(names, names).to_pylist() == [0, None, *[0] * 21]
    assert len(calls) >= 5
