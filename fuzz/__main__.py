"""python -m fuzz PARSER FOLDER [CPU_SECONDS]: fuzz until FOLDER has had that much in all."""

import os
import sys
import time
import traceback
from pathlib import Path
from tempfile import TemporaryDirectory

import atheris

from .watchdog import Hang, watched

with atheris.instrument_imports(include=["motifsmith"]):
    import motifsmith.io.regions.windows  # noqa: F401 - otherwise loaded later, without coverage

    from .seeds import SEEDS, TOKENS
    from .targets import check

MAX_INPUT_BYTES = 4096


def fuzz(parser: str, folder: Path, seconds: float) -> None:
    corpus, findings, ledger = folder / "corpus", folder / "findings", folder / "cpu-seconds"
    for path in corpus, findings:
        path.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[parser]):
        (corpus / f"seed-{number}").write_bytes(seed)
    quoted = ("".join(f"\\x{byte:02x}" for byte in token) for token in TOKENS)
    (folder / "tokens").write_text("".join(f'"{token}"\n' for token in quoted))
    recorded = float(ledger.read_text()) if ledger.exists() else 0.0
    origin, scratch = time.process_time() - recorded, TemporaryDirectory()

    def try_one(data: bytes) -> None:
        nonlocal recorded
        try:
            with watched():
                check(parser, data, Path(scratch.name))
        except (Exception, Hang) as error:  # keep one input for each place, and go on
            frames = traceback.extract_tb(error.__traceback__)
            place = [f for f in frames if "motifsmith" in f.filename or "targets" in f.filename][-1]
            name = f"{type(error).__name__}-{Path(place.filename).stem}-{place.lineno}"
            if not (findings / name).exists():
                (findings / name).write_bytes(data)
                (findings / f"{name}.txt").write_text(traceback.format_exc(), errors="replace")
        if (spent := time.process_time() - origin) > recorded + 1:
            recorded = spent
            ledger.write_text(f"{spent:.0f}\n")
            if spent >= seconds:
                found = sorted(path.stem for path in findings.glob("*.txt"))
                print(f"{parser}: {spent:.0f} CPU seconds, findings: {found}", flush=True)
                scratch.cleanup()
                os._exit(bool(found))  # libFuzzer would take any other way out for a crash

    flags = f"-max_len={MAX_INPUT_BYTES}", f"-dict={folder}/tokens", f"-artifact_prefix={findings}/"
    atheris.Setup([sys.argv[0], str(corpus), "-report_slow_units=1000", *flags], try_one)
    atheris.Fuzz()


if len(sys.argv) not in (3, 4) or sys.argv[1] not in SEEDS:
    sys.exit(f"{__doc__}\nPARSER is one of {', '.join(SEEDS)}.")
fuzz(sys.argv[1], Path(sys.argv[2]), float(sys.argv[3]) if len(sys.argv) > 3 else 600)
