import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

import translit_er as te
from tests import needs
from tests.engines.postgres.server import installations, running_server
from tests.store.support import CURIE, EINSTEIN, GORBACHEV, Database, groups, names, sets
from tests.store.victims import PROCESSES, after_each_write, die_after_write, pause_after_write, perform

FIRST_LOAD = "ingest", (names(GORBACHEV[1], CURIE[0], EINSTEIN[0], key=[1, 2, 3]),), {"id": "key"}
NIGHT = "ingest", (names(GORBACHEV[0], GORBACHEV[2], CURIE[1], key=[4, 5, 3]),), {"id": "key"}
RUNS = {
    "first load": ([], FIRST_LOAD, 4),
    "night": ([FIRST_LOAD], NIGHT, 1),
    "split": ([FIRST_LOAD, NIGHT], ("decide", ("different", *GORBACHEV[:2]), {}), 5),
    "undo": ([FIRST_LOAD, NIGHT], ("undo", (), {}), 8),
    "erase": ([FIRST_LOAD, NIGHT], ("erase", (GORBACHEV[0],), {}), 8),
}


def undisturbed(db, run):
    """The number of the run's writes, and its result."""
    writes = []
    with after_each_write(writes.append):
        perform(db.location, *run)
    return len(writes), db.contents()


@pytest.mark.parametrize("case", RUNS)
def test_a_killed_run_leaves_the_store_as_before_or_complete(new_db, case):
    history, run, stride = RUNS[case]

    def prepared():
        db = new_db()
        for earlier in history:
            perform(db.location, *earlier)
        return db

    db = prepared()
    before = db.contents() if history else None
    writes, complete = undisturbed(db, run)
    last = writes - 1 - (case == "erase" and db.is_postgres)
    blows = [(write, 0) for write in range(last, -1, -stride)] + [
        (last, delay) for delay in (0.002, 0.02, 0.06)
    ]

    db = prepared()
    for write, delay in blows:
        victim = PROCESSES.Process(target=die_after_write, args=(write, delay, db.location, *run))
        victim.start()
        victim.join()
        assert victim.exitcode == -signal.SIGKILL
        # A writer waits for the victim's transaction to end.
        with te.PersonStore(db.location) as store:
            store.ingest(names(), dry_run=True)
        if db.contents() == before and (write, delay) not in (blows[0], blows[-1]):
            continue
        if db.contents() == before or run[0] == "ingest":
            perform(db.location, *run)
        elif case == "erase":
            perform(db.location, "reindex", (), {})
        assert db.contents() == complete
        assert case != "erase" or db.is_postgres or b"Gorbachev" not in Path(db.location).read_bytes()
        db = prepared()


def test_stopping_postgres_in_the_middle_of_a_run_loses_nothing():
    newest = max((each.version for each in installations()), default=None)
    with running_server(needs.postgres(newest).pg_config) as server:
        twin, db = (Database(server.url(server.create_database())) for _ in range(2))
        for each in (twin, db):
            perform(each.location, *FIRST_LOAD)
        before = db.contents()
        writes, complete = undisturbed(twin, NIGHT)

        with te.PersonStore(db.location) as store:
            for write, how in [
                (0, signal.SIGQUIT),
                (writes // 2, signal.SIGINT),
                (writes - 1, signal.SIGQUIT),
            ]:

                def stop(number, write=write, how=how):
                    if number == write:
                        server.stop(how)

                with after_each_write(stop), pytest.raises(te.StoreError, match="PostgreSQL database"):
                    store.ingest(*NIGHT[1], **NIGHT[2])
                with pytest.raises(te.StoreError, match="cannot connect"):
                    store.export()
                server.start()
                assert db.contents() == before
            store.ingest(*NIGHT[1], **NIGHT[2])
            server.stop(signal.SIGQUIT)
            server.start()
            assert len(store.export()) == 5
        assert db.contents() == complete


@contextmanager
def a_run_in_progress(db, run):
    paused, resume = PROCESSES.Event(), PROCESSES.Event()
    process = PROCESSES.Process(target=pause_after_write, args=(6, paused, resume, db.location, *run))
    process.start()
    try:
        assert paused.wait(60)
        yield resume
    finally:
        resume.set()
        process.join()
    assert process.exitcode == 0


def test_a_second_run_stops_with_a_message_or_waits(db, run):
    with a_run_in_progress(db, FIRST_LOAD) as resume:
        refused = run("undo", "--db", db.location, "--wait", "0.1")
        assert (refused.returncode, "in use by another run" in refused.stderr) == (4, True)
        threading.Timer(0.3, resume.set).start()
        assert not perform(db.location, *FIRST_LOAD).summary["changed"]
    db.check()


def test_postgres_readers_go_on_during_a_run(new_postgres):
    db = new_postgres()
    perform(db.location, *FIRST_LOAD)
    before = db.contents()
    with a_run_in_progress(db, NIGHT), te.PersonStore(db.location, wait=0) as store:
        assert store.search(GORBACHEV[0])["name"].to_pylist() == [GORBACHEV[1]]
        assert db.contents() == before


def test_runs_that_start_together_on_no_store_duplicate_nothing(db):
    runs = [(db.location, "ingest", (names(name, CURIE[0]),), {}) for name in GORBACHEV]
    processes = [PROCESSES.Process(target=perform, args=each) for each in runs]
    for process in processes:
        process.start()
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda each: perform(*each), runs))
    for process in processes:
        process.join()

    assert [process.exitcode for process in processes] == [0, 0, 0]
    with te.PersonStore(db.location) as store:
        assert (len(store.export()), groups(store)) == (4, sets(GORBACHEV, CURIE[:1]))
    db.check()
