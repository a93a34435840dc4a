"""Access to the DuckDB file: one short connection at a time, across threads and processes.

An open DuckDB handle shuts out other processes, and nothing in DuckDB guards the creation or replacement
of a file. So every use holds a lock file beside the warehouse, which the system frees if its holder dies.
"""

import os
import shutil
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection as Connection
from filelock import FileLock, Timeout

from warehouse.errors import DamagedError, WarehouseError
from warehouse.schema import MIGRATIONS

PATIENCE = 30.0  # seconds to wait for another user of the file

_SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "threads": 1,
    "storage_compatibility_version": "v1.2.0",  # colleagues' DuckDB releases may differ
}
_HELD_ELSEWHERE = ("set lock", "already open", "another process", "different configuration")
_DAMAGED = ("corrupt", "checksum", "not a valid duckdb", "could not read", "serializ")


class Database:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._vetted = False

    def rows(self, query: str, *parameters: object) -> list[tuple[Any, ...]]:
        with self.reading() as db:
            return db.execute(query, parameters).fetchall()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.locked(), self._open(read_only=True) as db:
            yield db

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """One transaction: committed if the block ends well, else dropped."""
        with self.locked(), self._open(read_only=False) as db:
            db.begin()
            yield db
            db.commit()

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Sole use of the file. Not re-entrant."""
        with explained(self.path):
            if self.path.is_dir():
                raise WarehouseError(f"{self.path} is a folder. Name a file, such as debtdesk.duckdb.")
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(suffixed(self.path, ".lock")).acquire(PATIENCE, poll_interval=0.003):
                yield

    def _open(self, read_only: bool) -> Connection:
        if not self.path.exists():
            self._create()
        # A file is first seen read-only, because DuckDB may write to any file that it opens for writing.
        if not (read_only or self._vetted):
            self._open(read_only=True).close()
        db, version = connect(self.path, read_only)
        self._vetted = True
        if version == len(MIGRATIONS):
            return db
        db.close()
        self._upgrade(version)
        return connect(self.path, read_only)[0]

    def _create(self) -> None:
        with replacing(self.path) as draft, _connect(draft, read_only=False) as db:
            _migrate(db, 0)
            db.execute("CHECKPOINT")

    def _upgrade(self, version: int) -> None:
        with replacing(beside(self.path, f"format-{version}")) as draft:
            copy_whole(self.path, draft)
        with _connect(self.path, read_only=False) as db:
            _migrate(db, version)


def connect(path: Path, read_only: bool) -> tuple[Connection, int]:
    """A connection to an existing warehouse that this program can use, and the warehouse's format."""
    with path.open("rb") as file:
        if file.read(12)[8:] != b"DUCK":
            raise _not_a_warehouse(path)
    db = _connect(path, read_only)
    try:
        return db, _format_of(db, path)
    except BaseException:
        db.close()
        raise


def insert(db: Connection, table: str, row: Sequence[object]) -> None:
    db.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)


def next_id(db: Connection, table: str) -> int:
    return db.execute(f"SELECT coalesce(max(id), 0) + 1 FROM {table}").fetchall()[0][0]


def suffixed(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


def beside(path: Path, label: str) -> Path:
    """An unused name like `debtdesk.LABEL.duckdb`."""
    candidate, copies = path.with_stem(f"{path.stem}.{label}"), 1
    while candidate.exists():
        copies += 1
        candidate = path.with_stem(f"{path.stem}.{label}-{copies}")
    return candidate


def copy_with_log(source: Path, target: Path) -> None:
    """After a crash, the last commits are in DuckDB's log and not yet in the file."""
    shutil.copyfile(source, target)
    if suffixed(source, ".wal").exists():
        shutil.copyfile(suffixed(source, ".wal"), suffixed(target, ".wal"))


def copy_whole(source: Path, target: Path) -> None:
    """Copy a warehouse to one self-contained file."""
    copy_with_log(source, target)
    fold_log(target)


def fold_log(path: Path) -> None:
    with _connect(path, read_only=False) as db:
        db.execute("CHECKPOINT")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft that takes the place of `path` in one step if the block ends well."""
    draft = suffixed(path, ".draft")
    _discard(draft)
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        suffixed(path, ".wal").unlink(missing_ok=True)  # or DuckDB would replay it onto the new file
        draft.replace(path)
    finally:
        _discard(draft)


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Put failures of the disk and of the file into words for the user."""
    try:
        yield
    except Timeout as error:
        raise _busy(path) from error
    except OSError as error:
        raise _disk_trouble(path, error.strerror or str(error)) from error
    except (duckdb.OperationalError, duckdb.FatalException, duckdb.InternalError) as error:
        reason = str(error).splitlines()[0]
        if "version number" in reason or "newer version" in str(error):
            raise _too_new(path) from error
        if isinstance(error, duckdb.InternalError) or any(sign in reason.lower() for sign in _DAMAGED):
            raise DamagedError(f"{path} is damaged ({reason}). Restore a good backup.") from error
        raise _disk_trouble(path, reason) from error


def _connect(path: Path, read_only: bool) -> Connection:
    """Waits for programs that do not know our lock, such as a SQL client or a virus scanner."""
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            return duckdb.connect(path, read_only=read_only, config=_SETTINGS)
        except (duckdb.IOException, duckdb.ConnectionException) as error:
            if not any(sign in str(error) for sign in _HELD_ELSEWHERE):
                raise
            if time.monotonic() > deadline:
                raise _busy(path) from error
            time.sleep(0.05)


def _format_of(db: Connection, path: Path) -> int:
    try:
        [(version,)] = db.execute("SELECT version FROM debtdesk_format").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException, ValueError):
        raise _not_a_warehouse(path) from None
    if version > len(MIGRATIONS):
        raise _too_new(path)
    return version


def _migrate(db: Connection, version: int) -> None:
    db.begin()
    for step in MIGRATIONS[version:]:
        db.execute(step)
    db.execute("UPDATE debtdesk_format SET version = ?", [len(MIGRATIONS)])
    db.commit()


def _discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink(missing_ok=True)
        suffixed(path, ".wal").unlink(missing_ok=True)


def _not_a_warehouse(path: Path) -> WarehouseError:
    return WarehouseError(f"{path} is not a Debtdesk warehouse, and was left as it is. Name another file.")


def _too_new(path: Path) -> WarehouseError:
    return WarehouseError(
        f"{path} was written by a newer version of Debtdesk, and was left as it is. Upgrade Debtdesk."
    )


def _busy(path: Path) -> WarehouseError:
    return WarehouseError(
        f"{path} is still in use by another program after {PATIENCE:g} seconds. Close it and try again."
    )


def _disk_trouble(path: Path, reason: str) -> WarehouseError:
    return WarehouseError(
        f"Could not use {path} ({reason}). Nothing was changed. "
        "Check that the disk is not full and that you may write to the folder."
    )
