"""Output folders: checked before the work, and never left half written."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from .._base.checks import FilePath, check_path
from ..errors import UsageError

# The first file of a set holds this, and is written last. It marks the others as ours.
SIGNATURE = '"program": "motifsmith"'
# Only some runs write these, so a folder of ours may hold the user's. Ours start like this.
OPTIONAL_FILES = {
    "sites.tsv": "contig\tstart\tend\tmotif\tscore\tstrand\tregion\t",
    "enrichment.tsv": "name\talias\tgroup\tconsensus\tthreshold\t",
    "spacings.tsv": "first\tsecond\tgap\torientation\t",
    "motif_groups.tsv": "group\tsample\tmotif\t",
}


def check_directory(
    directory: FilePath, names: Iterable[str], *, force: bool = False, signature: str = SIGNATURE
) -> None:
    """Fail unless those files can be written there without harm to the user's own."""
    folder = Path(check_path(directory))
    paths = [folder / name for name in names]
    with _as_usage_error(folder):
        nearest = next(
            path for path in (folder, *folder.absolute().parents) if os.path.lexists(path)
        )
        make_staging(nearest).rmdir()
        existing = [path for path in paths if os.path.lexists(path)]
        if folders := [path for path in existing if path.is_dir()]:
            raise UsageError(f"{folders[0]} is a folder; move it or choose another -o")
        foreign = [
            path
            for path in existing
            if not (is_ours(path) if path.name in OPTIONAL_FILES else _has(paths[0], signature))
        ]
        if foreign and not force:
            kind = "" if signature == SIGNATURE else " of this command"
            raise UsageError(
                f"{foreign[0]} exists and is not from an earlier run{kind}; "
                "choose another -o, or replace it with --force"
            )


def write_files(
    directory: FilePath,
    files: Mapping[str, Iterable[str]],
    *,
    force: bool = False,
    outdated: Iterable[tuple[str, str]] = (),
) -> None:
    """Write each file's lines. None appears under its name until all are complete.

    outdated: optional files to remove, each with the signature of the runs that write it.
    """
    folder = Path(check_path(directory))
    check_directory(folder, files, force=force)
    with _as_usage_error(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with staging_in(folder) as staging:
            for name, lines in files.items():
                path = staging / name
                with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
                    file.writelines(f"{line}\n" for line in lines)
            for name, signature in outdated:
                if _has(folder / next(iter(files)), signature) and is_ours(folder / name):
                    (folder / name).unlink()
            for name in reversed(list(files)):
                (staging / name).replace(folder / name)


def make_staging(parent: Path, prefix: str = ".motifsmith-") -> Path:
    """Make a folder for unfinished files. On Windows, `tempfile` retries a refusal without end."""
    path = parent / f"{prefix}{os.urandom(6).hex()}"
    # On Windows, files would stay private after they are moved out.
    path.mkdir(0o777 if sys.platform == "win32" else 0o700)
    return path


@contextmanager
def staging_in(parent: Path) -> Iterator[Path]:
    path = make_staging(parent)
    try:
        yield path
    finally:
        shutil.rmtree(path, ignore_errors=True)


def _has(path: Path, signature: str) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return signature.encode() in file.read(256)


def is_ours(optional_file: Path) -> bool:
    return _has(optional_file, OPTIONAL_FILES[optional_file.name])


@contextmanager
def _as_usage_error(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UsageError(
            f"cannot write to {folder}: {error.strerror}; choose another -o"
        ) from error
