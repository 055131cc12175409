"""`batch`: its overhead over many small samples, and real samples beside single runs."""

import json

import motifsmith as ms

from .harness import MOTIFSMITH, data, measure, scratch, show, write_fasta


def overhead() -> None:
    """Samples so small that nearly all of the time is overhead."""
    rows = []
    with scratch() as folder:
        reads = write_fasta(
            folder / "reads.fa", ms.simulate("GATTACAG", sequences=100, length=20).sequences
        )
        single = measure(
            *MOTIFSMITH, "seedham", reads, "--width", 8, "-o", folder / "one", repeats=3
        )
        rows.append(("a process for each", 1000 * single.cpu, 1000 * single.wall, single.peak_mb))
        for count in 100, 1000:
            sheet = folder / "sheet.csv"
            sheet.write_text(
                "name,input,finder,width\n"
                + "".join(f"s{i},reads.fa,seedham,8\n" for i in range(count))
            )
            for label in f"{count:,} samples", "the same, unchanged":
                cost = measure(*MOTIFSMITH, "batch", sheet, "-o", folder / str(count))
                rows.append(
                    (label, 1000 * cost.cpu / count, 1000 * cost.wall / count, cost.peak_mb)
                )
    show(["per sample", "CPU ms", "wall ms", "largest process, MB"], rows)


def chip() -> None:
    paths = sorted(data("chip").glob("*.fa.gz"))
    with scratch() as folder:
        (folder / "sheet.csv").write_text(
            "name,input\n" + "".join(f"{p.name},{p}\n" for p in paths)
        )
        cost = measure(*MOTIFSMITH, "batch", folder / "sheet.csv", "-o", folder / "out")
        same = 0
        for path in paths:
            single = measure(
                *MOTIFSMITH, "discover", path, "-o", folder / "one", "--format", "json"
            )
            same += json.loads(single.output) == json.loads(
                (folder / "out" / path.name / "result.json").read_text()
            )
    show(
        ["sets", "wall s", "CPU s", "largest process, MB", "same as single runs"],
        [(len(paths), cost.wall, cost.cpu, cost.peak_mb, same)],
    )


PARTS = {"overhead": overhead, "chip": chip}
