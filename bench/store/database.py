"""The SQLite database of a run folder: its layout, and how it is opened."""

from __future__ import annotations

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from bench.records import Facts, Recipe, Solver, Variant

DATABASE = "results.sqlite"
VERSION = 1
APPLICATION = int.from_bytes(b"MEIb")

# `instances` and `results` only grow, so a row that leaves the config is still there if it comes
# back. `plan` and the last of `runs` say which of them make up the table.
SCHEMA = f"""
BEGIN;
PRAGMA application_id = {APPLICATION};
PRAGMA user_version = {VERSION};
CREATE TABLE runs (id INTEGER PRIMARY KEY, info TEXT NOT NULL, variants TEXT NOT NULL);
CREATE TABLE plan (
    position INTEGER PRIMARY KEY, recipe TEXT NOT NULL, family TEXT NOT NULL,
    name TEXT NOT NULL, seed INTEGER NOT NULL, repeat INTEGER NOT NULL,
    grid TEXT NOT NULL, params TEXT NOT NULL
);
CREATE INDEX plan_by_name ON plan (name);
CREATE TABLE instances (
    recipe TEXT NOT NULL UNIQUE, hash TEXT NOT NULL, n INTEGER, m INTEGER, k INTEGER,
    max_degree INTEGER, lower_bound INTEGER, guarantee INTEGER, weak_guarantee INTEGER,
    optimum INTEGER, crossing_number INTEGER, packed BLOB
);
CREATE TABLE results (
    instance TEXT NOT NULL, seed INTEGER NOT NULL, hash TEXT NOT NULL, variant TEXT NOT NULL,
    run INTEGER NOT NULL REFERENCES runs, limits TEXT NOT NULL,
    status TEXT NOT NULL, message TEXT NOT NULL, crossings INTEGER, crossings_gf INTEGER,
    crossings_ff INTEGER, bound INTEGER, seconds REAL, certificate BLOB,
    UNIQUE (instance, seed, hash, variant)
);
COMMIT;
"""
FACTS = ", ".join(Facts._fields)


def check_version(database: sqlite3.Connection, path: Path) -> bool:
    """Return whether the database has its tables, or raise if they are not this release's."""
    if not database.execute("SELECT 1 FROM sqlite_master").fetchone():
        return False
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION:
        raise ValueError(f"{path} is not the database of a run")
    if (version := database.execute("PRAGMA user_version").fetchone()[0]) != VERSION:
        raise ValueError(f"{path} has format version {version}, and this release reads {VERSION}")
    return True


class NoRun(ValueError):
    """A folder in which no run has started."""


@contextmanager
def reading(folder: str | os.PathLike[str]) -> Iterator[sqlite3.Connection]:
    """Yield the database as it is at this moment, even while a run writes to it."""
    path = Path(folder) / DATABASE
    no_run = NoRun(f"{folder} holds no run; `mei-bench run CONFIG --out DIR` makes one")
    if not path.is_file():
        raise no_run
    try:
        # A reader writes only to undo a transaction that a kill cut short.
        mode = "rw" if path.with_name(f"{DATABASE}-journal").exists() else "ro"
        uri = f"{path.absolute().as_uri()}?mode={mode}"
        with closing(sqlite3.connect(uri, uri=True, timeout=30, isolation_level=None)) as database:
            database.execute("BEGIN")
            if not check_version(database, path):
                raise no_run
            if not database.execute("SELECT 1 FROM runs").fetchone():
                raise no_run
            yield database
    except sqlite3.Error as error:
        raise ValueError(f"{path}: {error}") from None


def last_run(database: sqlite3.Connection) -> tuple[dict[str, Any], list[Variant]]:
    """Return the description and the variants of the latest run."""
    query = "SELECT info, variants FROM runs ORDER BY id DESC LIMIT 1"
    info, variants = map(json.loads, database.execute(query).fetchone())
    return info, [Variant(**v | {"solver": Solver(*v["solver"])}) for v in variants]


def planned(
    database: sqlite3.Connection, name: str | None = None
) -> Iterator[tuple[Recipe, Facts | None]]:
    """Yield the instances of the latest run, or those of one name, with their facts if built."""
    query = f"""
        SELECT recipe, family, name, seed, repeat, grid, params, {FACTS}
        FROM plan LEFT JOIN instances USING (recipe)
        {"" if name is None else "WHERE name = :name"} ORDER BY position
    """
    texts, grid, params = None, {}, {}
    for row in database.execute(query, {"name": name}):
        if row[5:7] != texts:  # the repeats of a grid point share their dicts
            texts = row[5:7]
            grid, params = map(json.loads, texts)
        recipe = Recipe(row[0], row[1], row[2], row[3], row[4], grid, params)
        yield recipe, Facts(*row[7:]) if row[7] else None
