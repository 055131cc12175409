"""`batch`: its overhead over many small samples, and real samples beside single runs."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import motifsmith as ms
from bench.harness.measuring import (
    absent_modules,
    data,
    motifsmith,
    scratch,
    two_at_a_time,
    write_fasta,
)
from bench.harness.table import Table, share


def overhead() -> Table:
    """Samples so small that nearly all of the time is overhead."""
    with scratch() as folder:
        made = ms.simulate("GATTACAG", sequences=100, length=20)
        reads, sheet = write_fasta(folder / "reads.fa", made.sequences), folder / "sheet.csv"
        single = motifsmith("seedham", reads, "--width", 8, "-o", folder / "one", repeats=3)
        rows = [("a process for each", 1000 * single.cpu, single.peak_mb)]
        for count in 100, 1000:
            samples = "".join(f"s{i},reads.fa,seedham,8\n" for i in range(count))
            sheet.write_text(f"name,input,finder,width\n{samples}")
            cost = motifsmith("batch", sheet, "-o", folder / str(count))
            rows.append((f"a batch of {count:,}", 1000 * cost.cpu / count, cost.peak_mb))
        cost = motifsmith("batch", sheet, "-o", folder / str(count))
        rows.append(("the same again, unchanged", 1000 * cost.cpu / count, cost.peak_mb))
    return Table(["Run", "CPU ms a sample", "Largest process, MB"], rows)


@contextmanager
def dask_scheduler(folder: Path) -> Iterator[str]:
    """Yield the address of a scheduler with two worker processes, all on the loopback address."""
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=str(folder),
    ) as cluster:
        yield cluster.scheduler_address


def chip() -> Table:
    paths, absent = sorted(data("chip").glob("*.fa.gz")), absent_modules("distributed")
    with scratch() as folder:
        sheet = folder / "sheet.csv"
        sheet.write_text("name,input\n" + "".join(f"{path.name},{path}\n" for path in paths))

        def run_alone(path: Path) -> None:
            motifsmith("discover", path, "--threads", 1, "-o", folder / "single" / path.name)

        def results(run: str) -> list[object]:
            return [json.loads((folder / run / p.name / "result.json").read_text()) for p in paths]

        def same(run: str) -> str:
            return share(a == b for a, b in zip(results(run), results("single"), strict=True))

        two_at_a_time(run_alone, paths)
        cost = motifsmith("batch", sheet, "-o", folder / "local", "--threads", 2)
        hours = 10_000 * cost.cpu / len(paths) / 3600
        rows: list[tuple[object, ...]] = [
            ("this machine", same("local"), cost.wall, cost.cpu, cost.peak_mb, hours)
        ]
        if not absent:
            with dask_scheduler(folder / "workers") as address:
                cost = motifsmith("batch", sheet, "-o", folder / "dask", "--scheduler", address)
            rows.append(("Dask", same("dask"), cost.wall, None, None, None))
    headings = "Same as single runs", "Wall s", "CPU s", "MB a worker", "CPU hours for 10,000"
    return Table(["Two workers on", *headings], rows, absent=absent)


SPEED = {"overhead": overhead, "chip": chip}
