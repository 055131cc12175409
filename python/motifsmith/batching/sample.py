"""One sample: whether it must run, and making its folder appear whole or not at all."""

import hashlib
import json
import os
import shutil
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from .._base.context import command_line
from .._base.version import __version__
from ..errors import UsageError
from ..finders import finder_named
from ..formats.directory import check_directory, is_ours, staging_in
from ..invocation.messages import describe, is_expected
from ..invocation.options import finder_command
from ..invocation.reading import find_motifs
from ..result import RESULT_FILES, SITES_TABLE
from .sheet import Sample

STAMP = ".fingerprint"
MAX_HASHED_BYTES = 1 << 28  # a larger file is known by its size and time of change


class Task(NamedTuple):
    sample: Sample
    fingerprint: str
    output: str
    staging: str  # on the same file system, so that a rename is atomic
    force: bool

    @property
    def folder(self) -> Path:
        return Path(self.output, self.sample.name)


class Outcome(NamedTuple):
    """What became of one sample of a batch."""

    name: str
    status: str  # "done", "unchanged" or "failed"
    reason: str = ""  # why it failed


def fingerprint(sample: Sample) -> str:
    """Sum up all that a sample's result depends on. Where its files lie is no part of that."""
    facts = {heading: cell for heading, cell in sample.cells.items() if heading != "threads"}
    facts |= {
        h: " ".join(_identify(Path(path)) for path in facts[h].split("\0")) for h in sample.files
    }
    return hashlib.sha256(json.dumps([__version__, facts], sort_keys=True).encode()).hexdigest()


def is_finished(task: Task) -> bool:
    try:
        unchanged = (task.folder / STAMP).read_bytes() == task.fingerprint.encode()
    except OSError:
        return False
    return unchanged and all((task.folder / name).is_file() for name in RESULT_FILES)


def run_task(task: Task) -> Outcome:
    try:
        _run(task)
    except Exception as error:  # a fault of ours must not end the other samples either
        ours = f"internal error, please report it: {error!r}"
        return Outcome(task.sample.name, "failed", describe(error) if is_expected(error) else ours)
    return Outcome(task.sample.name, "done")


def _run(task: Task) -> None:
    finder, arguments = task.sample.finder, task.sample.arguments()
    if os.path.lexists(task.folder) and not (task.folder / STAMP).exists() and not task.force:
        raise UsageError(f"{task.folder} is not from an earlier batch; move it, or give --force")
    options = finder_command(finder).make_context(finder, list(arguments)).params
    for name in "format", "output", "force":
        del options[name]
    if options.get("annotation"):
        check_directory(task.folder, [SITES_TABLE], force=task.force)
    options["threads"] = options["threads"] or 1
    result = find_motifs(finder_named(finder), options, for_report=True)

    token = command_line.set(("motifsmith", finder, *arguments))
    try:
        with staging_in(Path(task.staging)) as workspace:
            result.write(workspace / "new")
            (workspace / "new" / STAMP).write_text(task.fingerprint)
            _publish(workspace, task.folder)
    finally:
        command_line.reset(token)


def _publish(workspace: Path, folder: Path) -> None:
    """Put workspace/new in place of the folder, with whatever the user had added to that."""
    new = workspace / "new"
    for path in new.iterdir():
        with path.open("r+b") as file:
            os.fsync(file.fileno())  # or a power cut could leave the folder with empty files
    if folder.is_dir() and not folder.is_symlink():
        ours = {*RESULT_FILES, STAMP}
        if (new / SITES_TABLE).exists() or is_ours(folder / SITES_TABLE):
            ours.add(SITES_TABLE)
        shutil.copytree(
            folder,
            new,
            symlinks=True,
            ignore=lambda parent, _: ours if Path(parent) == folder else (),
            dirs_exist_ok=True,
        )
    if os.path.lexists(folder):
        folder.rename(workspace / "old")
    new.rename(folder)


def _identify(path: Path) -> str:
    try:
        status = path.stat()
        if path.is_file() and status.st_size <= MAX_HASHED_BYTES:
            # Programs can set mtime back, and on Windows ctime is when the file was made.
            return _digest(path, (status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    except (OSError, ValueError):
        return "unreadable"  # the run will say why
    return f"{status.st_size} {status.st_mtime_ns}"


@lru_cache(maxsize=64)  # many samples share a genome or a control
def _digest(path: Path, version: tuple[int, ...]) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()
