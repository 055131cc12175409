"""One sample: whether it must run, and making its folder appear whole or not at all."""

import hashlib
import json
import os
import shutil
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from .. import __version__
from ..cli.boundary import describe, is_expected
from ..cli.running import find_motifs
from ..errors import UsageError
from ..invocation import command_line
from ..io.directory import RESULT_FILES, staging_in
from .sheet import Sample, command_of

STAMP = ".fingerprint"
MAX_HASHED_BYTES = 1 << 28  # a larger file is known by its size and time of change


class Job(NamedTuple):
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
    facts |= {heading: _identify(Path(facts[heading])) for heading in sample.files}
    return hashlib.sha256(json.dumps([__version__, facts], sort_keys=True).encode()).hexdigest()


def is_finished(job: Job) -> bool:
    try:
        unchanged = (job.folder / STAMP).read_bytes() == job.fingerprint.encode()
    except OSError:
        return False
    return unchanged and all((job.folder / name).is_file() for name in RESULT_FILES)


def run_job(job: Job) -> Outcome:
    try:
        _run(job)
    except Exception as error:  # a fault of ours must not end the other samples either
        ours = f"internal error, please report it: {error!r}"
        return Outcome(job.sample.name, "failed", describe(error) if is_expected(error) else ours)
    return Outcome(job.sample.name, "done")


def _run(job: Job) -> None:
    finder, arguments = job.sample.finder, job.sample.arguments()
    if os.path.lexists(job.folder) and not (job.folder / STAMP).exists() and not job.force:
        raise UsageError(f"{job.folder} is not from an earlier batch; move it, or give --force")
    options = command_of(finder).make_context(finder, list(arguments)).params
    for name in "format", "output", "force":
        del options[name]
    options["threads"] = options["threads"] or 1
    find = getattr(import_module(f"..finders.{finder}", __package__), finder)
    result = find_motifs(find, options, for_report=True)

    token = command_line.set(("motifsmith", finder, *arguments))
    try:
        with staging_in(Path(job.staging)) as workspace:
            result.write(workspace / "new")
            (workspace / "new" / STAMP).write_text(job.fingerprint)
            _publish(workspace, job.folder)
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
