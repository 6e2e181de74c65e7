"""Ctrl-C ends a batch without waiting for its work."""

import signal
import threading

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import latin, persons
from translit_er.kernel import batch
from translit_er.kernel.columns import interruptibly
from translit_er.kernel.forest import Use
from translit_er.kernel.model import shipped_model
from translit_er.linkage.cluster import offer_by_part
from translit_er.linkage.matches import Matcher


@pytest.fixture(autouse=True)
def ctrl_c_is_heeded():
    """A shell starts its background jobs with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def press_ctrl_c():
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)


def test_a_long_step_is_left_behind():
    released, ended = threading.Event(), threading.Event()

    def step():
        press_ctrl_c()
        released.wait(60)
        ended.set()

    with pytest.raises(KeyboardInterrupt):
        interruptibly(step)
    assert not ended.is_set()
    released.set()


def test_the_error_of_a_long_step_is_the_callers():
    with pytest.raises(ZeroDivisionError):
        interruptibly(lambda: 1 / 0)


@pytest.mark.parametrize("threads", [1, 2])
def test_the_names_not_yet_compared_are_dropped(threads, monkeypatch):
    calls, reaching = [], Matcher.reaching

    def counted(*arguments):
        calls.append(None)
        if len(calls) == 2:
            press_ctrl_c()
        return reaching(*arguments)

    monkeypatch.setattr(Matcher, "reaching", counted)
    with pytest.raises(KeyboardInterrupt):
        te.Resolver(threads=threads).dedupe(pa.table({"name": list(map(latin, persons(10_000, seed=0)))}))
    assert len(calls) < 20  # of 40


def test_one_large_part_of_the_graph_is_dropped_half_way():
    class Forest:
        calls = 0

        def offer(self, edges, *_):
            self.calls += 1
            if self.calls == 3:
                press_ctrl_c()
            threading.Event().wait(0.01)
            return np.zeros(len(edges), np.uint8)

    forest, edges = Forest(), np.repeat([[0, 0], [1, 1]], 1_000_000, axis=0)
    with pytest.raises(KeyboardInterrupt):
        offer_by_part(Matcher(shipped_model(), 0.8, 2, None), forest, edges, np.arange(2), Use.MERGE)
    assert forest.calls < 500  # of nearly 2,000


def test_long_names_go_to_the_kernel_a_few_at_a_time(monkeypatch):
    calls, collect = [], batch.collect
    monkeypatch.setattr(batch, "collect", lambda *arguments: calls.append(None) or collect(*arguments))
    names = pa.array(["Ada", None, *["я" * 512] * 20, "Ada"])
    assert te.distance(names, names).to_pylist() == [0, None, *[0] * 21]
    assert len(calls) >= 5
