"""Copies of the whole warehouse. A backup is itself a warehouse, in one file."""

from pathlib import Path

from warehouse.database import (
    Database,
    beside,
    connect,
    copy_whole,
    copy_with_log,
    explained,
    fold_log,
    replacing,
)
from warehouse.errors import DamagedError, WarehouseError


def backup(database: Database, target: Path, overwrite: bool) -> Path:
    if target.is_dir():
        raise WarehouseError(f"{target} is a folder. Name a file, such as {target / 'backup.duckdb'}.")
    if not target.parent.is_dir():
        raise WarehouseError(f"There is no folder {target.parent}. Create it, or back up to another.")
    if not database.path.exists():
        raise WarehouseError(f"There is no warehouse at {database.path} to back up. Check the name.")
    _refuse_itself(database, target)
    if target.exists() and not overwrite:
        raise WarehouseError(f"{target} already exists. Give the backup another name.")
    with database.locked():
        _verify(database.path)
        with explained(target), replacing(target) as draft:
            copy_whole(database.path, draft)
            _verify(draft)
    return target


def restore(database: Database, source: Path) -> Path | None:
    if not source.is_file():
        raise WarehouseError(f"There is no file {source}. Check the name of the backup.")
    _refuse_itself(database, source)
    with database.locked():
        _verify(source)
        with replacing(database.path) as draft:
            copy_whole(source, draft)
            _verify(draft)
            return _set_aside(database.path) if database.path.exists() else None


def _refuse_itself(database: Database, other: Path) -> None:
    if other.exists() and database.path.exists() and other.samefile(database.path):
        raise WarehouseError(f"{other} is the warehouse itself. Name another file.")


def _verify(path: Path) -> None:
    """Read every cell, which makes DuckDB check every block against its checksum."""
    with explained(path), connect(path, read_only=True)[0] as db:
        for (table,) in db.execute("SHOW TABLES").fetchall():
            db.table(table).aggregate("max(hash(COLUMNS(*)))").fetchall()


def _set_aside(path: Path) -> Path:
    """Keep a copy of the warehouse, even a damaged one. Any other kind of file is refused."""
    try:
        _verify(path)
        fold_log(path)
    except DamagedError:
        pass
    kept = beside(path, "before-restore")
    try:
        copy_with_log(path, kept)
    except OSError:
        kept.unlink(missing_ok=True)
        raise
    return kept
