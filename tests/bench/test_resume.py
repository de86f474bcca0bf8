"""A second run computes exactly what is missing, and no way of stopping loses a row."""

import random
import sqlite3
import time

import pytest

import bench
from bench.run import preview
from bench.store import writer
from tests.bench.experiments import K5, run, start, stored_rows, timeless, wait_for, write

CONFIG = """
    instances:
      - {generator: random_planar, n: 12, k: [2, 3]}
      - files: graphs
    solvers:
      - fixed
      - {name: "mine:solver", effort: 1}
"""
SOLVER = """
    from helper import METHOD
    from solvers import solve

    def solver(instance, seed, *, effort: int = 0):
        if instance.k == 3:
            raise RuntimeError
        return solve(instance, METHOD)
"""


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "graphs/k5.txt", K5)
    write(tmp_path / "mine.py", SOLVER)
    write(tmp_path / "helper.py", "METHOD = 'fixed'")
    return tmp_path


def test_only_what_has_changed_is_computed(folder):
    first = run(folder, CONFIG)
    assert (first.computed, first.reused) == (6, 0)

    def missing(config=CONFIG, **options):
        path = write(folder / "config.yaml", config)
        return preview(path, folder / "out", **options).missing.total()

    assert missing() == 0
    assert missing(retry=True) == 1
    assert missing(rerun=True) == 6
    assert missing(CONFIG + "    timeout: 99") == 1
    assert missing(CONFIG + "    seed: 1") == 6
    assert missing(CONFIG + "    best_of: 2") == 6
    assert missing(CONFIG.replace("effort: 1", "effort: 2, label: renamed")) == 3
    assert missing(CONFIG.replace("effort: 1", "effort: 1, label: renamed")) == 0

    grown = run(folder, CONFIG.replace("[2, 3]", "[1, 2, 3]") + "      - single")
    assert (grown.computed, grown.reused) == (6, 6)
    kept = grown.table.merge(first.table[["instance", "variant"]])
    assert kept["seconds"].equals(first.table["seconds"])

    shrunk = run(folder, CONFIG)
    assert shrunk.computed == 0 and shrunk.table.equals(first.table)

    write(folder / "helper.py", "METHOD = 'single'")
    write(folder / "graphs/k5.txt", "# the same graph\n" + K5)
    assert run(folder).computed == 3
    write(folder / "graphs/k5.txt", K5 + "0 5\n")
    changed = run(folder)
    assert changed.computed == 2 and list(changed.table["n"][-2:]) == [6, 6]
    with pytest.raises(ValueError, match="before that instance changed"):
        bench.load_solution(changed.folder, first.table.iloc[-2])


def test_certificates_can_be_switched_off(tmp_path):
    outcome = run(tmp_path, "instances: {generator: complete}\nsolvers: fixed\ncertificates: no")
    with pytest.raises(ValueError, match="has no certificate"):
        bench.load_solution(outcome.folder, outcome.table.iloc[0])
    assert preview(tmp_path / "config.yaml", outcome.folder, certificates=True).missing.total() == 1

    with sqlite3.connect(outcome.folder / "results.sqlite") as database:
        database.execute("PRAGMA user_version = 99")
    database.close()
    for use in (lambda: bench.load(outcome.folder), lambda: run(tmp_path)):
        with pytest.raises(ValueError, match="format version 99"):
            use()


def test_a_foreign_table_is_not_replaced(tmp_path):
    table = write(tmp_path / "out/results.csv", "precious")
    with pytest.raises(ValueError, match="knows nothing of"):
        run(tmp_path, "instances: {generator: complete}\nsolvers: fixed")
    assert table.read_text() == "precious"


MANY = "instances: {generator: random_planar, n: 12, k: 3, repeats: 400}\nsolvers: [fixed, single]"


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    return timeless(run(tmp_path_factory.mktemp("undisturbed"), MANY).table)


def test_a_full_disk_stops_the_run_and_loses_nothing(tmp_path, monkeypatch, undisturbed):
    begin = writer.Writer.start

    def begin_on_a_small_disk(store, *arguments):
        begin(store, *arguments)
        (pages,) = store.database.execute("PRAGMA page_count").fetchone()
        store.database.execute(f"PRAGMA max_page_count = {pages + 10}")

    with monkeypatch.context() as patch:
        patch.setattr(writer.Writer, "start", begin_on_a_small_disk)
        with pytest.raises(ValueError, match=r"disk is full.*make room"):
            run(tmp_path, MANY, jobs=2)
    saved = stored_rows(tmp_path / "out")
    resumed = run(tmp_path)
    assert 0 < saved == resumed.reused < 800
    assert timeless(resumed.table) == undisturbed


def test_a_run_killed_at_20_random_moments_gives_the_same_rows(tmp_path, undisturbed):
    write(tmp_path / "config.yaml", MANY)
    database = tmp_path / "out/results.sqlite"

    def count():
        try:
            with sqlite3.connect(f"{database.as_uri()}?mode=rw", uri=True) as connection:
                return connection.execute("SELECT count(*) FROM results").fetchone()[0]
        except sqlite3.Error:
            return 0

    rng = random.Random(5)
    counts = [0]
    for attempt in range(20):
        with start(tmp_path, "--jobs", "1") as process:
            if attempt % 2:  # among the rows
                wait_for(lambda: count() > counts[-1] or process.poll() is not None)
                time.sleep(rng.uniform(0, 0.01))
            else:  # while it starts, plans, or opens the store
                time.sleep(rng.uniform(0, 1.2))
            seen = count()
            process.kill()
        counts.append(stored_rows(tmp_path / "out"))
        assert counts[-1] >= max(seen, counts[-2])
    assert len(set(counts)) > 5
    resumed = run(tmp_path)
    assert resumed.reused == counts[-1]
    assert timeless(resumed.table) == undisturbed
