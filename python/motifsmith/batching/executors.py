"""Running tasks in worker processes, or on a Dask cluster. Only a few are handed out at a time."""

import os
import pickle
import subprocess
import sys
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import islice
from queue import SimpleQueue

from ..errors import UsageError
from .sample import Outcome, Task, run_task

Outcomes = Generator[Outcome, None, None]

ATTEMPTS = 2  # a worker may have been killed through no fault of its sample
WORKER_DIED = "its worker died each time, perhaps out of memory; give it more, or less input"
CONNECT_SECONDS = 10
CLUSTER_TASKS = 2000  # submitted and unfinished


def run_here(workers: int, tasks: Iterator[Task]) -> Outcomes:
    """A process pool would fail all of its tasks when one worker dies, so each is watched alone."""
    team = [_Worker() for _ in range(workers)]
    idle: SimpleQueue[_Worker] = SimpleQueue()
    for worker in team:
        idle.put(worker)

    def run(task: Task) -> Outcome:
        worker = idle.get()
        try:
            return worker.run(task)
        finally:
            idle.put(worker)

    pool = ThreadPoolExecutor(workers)
    try:
        running = {pool.submit(run, task) for task in islice(tasks, 2 * workers)}
        while running:
            finished, running = wait(running, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in finished)
            running |= {pool.submit(run, task) for task in islice(tasks, len(finished))}
    finally:
        for worker in team:
            worker.dismiss()
        pool.shutdown()
        for worker in team:
            worker.reap()


def run_on_cluster(address: str, tasks: Iterator[Task]) -> Outcomes:
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise UsageError("--scheduler needs Dask; run: pip install 'dask[distributed]'") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"no Dask scheduler answers at {address}; check --scheduler") from error

    with client:
        names, running = {}, as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for task in islice(tasks, count):
                future = client.submit(run_task, task, pure=False)
                names[future.key] = task.sample.name
                running.add(future)

        submit(CLUSTER_TASKS)
        for future in running:
            name = names.pop(future.key)
            try:
                outcome = future.result()
            except KilledWorker:
                outcome = Outcome(name, "failed", WORKER_DIED)
            except Exception as error:  # Dask has many ways to lose a task
                outcome = Outcome(name, "failed", f"the cluster lost it ({error!r}); run again")
            yield outcome
            submit(1)


class _Worker:
    """A process that is started when needed, and again if it dies."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self.dismissed = False

    def run(self, task: Task) -> Outcome:
        for _ in range(ATTEMPTS):
            if self.dismissed:
                break
            process = self.process = self.process or _start_process()
            assert process.stdin and process.stdout
            try:
                if not self.dismissed:
                    process.stdin.write(pickle.dumps(task))
                    process.stdin.flush()
                    return pickle.load(process.stdout)
            except (EOFError, OSError, pickle.UnpicklingError):
                self.reap()
        self.reap()
        return Outcome(task.sample.name, "failed", WORKER_DIED)

    def dismiss(self) -> None:
        """Safe from another thread: the thread in `run` then sees the process die."""
        self.dismissed = True
        if process := self.process:
            process.kill()

    def reap(self) -> None:
        if process := self.process:
            self.process = None
            with suppress(OSError), process:
                process.kill()


def _start_process() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-m", f"{__package__}.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
    )
