"""A worker process: pickled tasks on standard input, their outcomes on standard output.

It ends when its input does, so it does not outlive a batch that was killed.
"""

import pickle
import sys
from contextlib import suppress

from .sample import run_task

if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            sys.stdout.buffer.write(pickle.dumps(run_task(pickle.load(sys.stdin.buffer))))
            sys.stdout.buffer.flush()
