"""Many samples from one sheet, on this machine or on a Dask cluster."""

import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path

from .._base.checks import FilePath, check_path, check_type
from .._base.runtime import announce, count_threads, report_progress
from ..formats.directory import check_directory, make_staging, write_files
from .executors import run_here, run_on_cluster
from .sample import Outcome, Task, fingerprint, is_finished
from .sheet import BATCH_FILES, read_sheet
from .summary import RECORD, write_summary

STAGING_PREFIX = ".unfinished-"


def batch(
    sheet: FilePath,
    output: FilePath,
    *,
    scheduler: str | None = None,
    threads: int | None = None,
    force: bool = False,
) -> list[Outcome]:
    """Run each sample of a CSV or TSV sheet into output/NAME, unless it is there and unchanged.

    A sample that fails does so alone: its `Outcome` says why.

    scheduler: the address of a Dask scheduler whose workers see the same files.
    threads: how many samples run at once on this machine.
    force: replace files and folders that are not an earlier run's.
    """
    if scheduler is not None:
        check_type("--scheduler", scheduler, str)
    workers, samples = count_threads(threads), read_sheet(sheet)
    folder = Path(check_path(output)).absolute()
    check_directory(folder, BATCH_FILES, force=force)
    write_files(folder, {BATCH_FILES[0]: RECORD}, force=True)

    announce("running samples")
    outcomes: dict[str, Outcome] = {}

    def tasks(staging: Path) -> Iterator[Task]:
        for sample in samples:
            task = Task(sample, fingerprint(sample), str(folder), str(staging), bool(force))
            if is_finished(task):
                outcomes[sample.name] = Outcome(sample.name, "unchanged")
            else:
                yield task

    run = partial(run_on_cluster, scheduler) if scheduler else partial(run_here, workers)
    with _unfinished_in(folder) as staging, closing(run(tasks(staging))) as finished:
        for outcome in finished:
            outcomes[outcome.name] = outcome
            report_progress(len(outcomes) / len(samples))

    announce("summarising")
    in_order = [outcomes[sample.name] for sample in samples]
    write_summary(folder, Path(sheet).name, in_order, force=bool(force))
    return in_order


@contextmanager
def _unfinished_in(folder: Path) -> Iterator[Path]:
    """Make a place for unfinished samples, and clear away those of a run that was killed."""
    stale = list(folder.glob(f"{STAGING_PREFIX}*"))
    staging = make_staging(folder, STAGING_PREFIX)
    try:
        # Moved before it is emptied, so that a surviving worker cannot publish half a sample.
        for path in stale:
            with suppress(OSError):
                path.rename(staging / path.name)
        yield staging
    finally:
        with suppress(OSError):
            shutil.rmtree(staging.rename(staging.with_name(f"{staging.name}-over")))
