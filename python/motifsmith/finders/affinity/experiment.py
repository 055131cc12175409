"""Reading an experiment: its distinct reads without their flanks, and what was seen of each."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import decode
from ..._base.arrays import Flags, Floats, Integers, Words, evenly_spaced, frozen
from ..._base.checks import refusal
from ..._base.runtime import Runtime, count_threads
from ..._base.text import plural
from ...engine.binding import Library
from ...engine.flanks import FEWEST_READS, READS, constant_flanks
from ...errors import InputError, UsageError
from ...hamming_index import sites_near
from ...io.sequences import read_with_columns
from ...sequences import Sequences, SequenceSource, cropped
from . import Options

MOST_BASES = 12_000_000  # of all rounds together; more add time and little else
LONGEST_READ = 1000
FEWEST_DISTINCT = 100
LAST_ROUND = 100
CLONES, FEWEST_COPIES, LEAST_CLONE_SHARE = 20, 50, 0.002  # those whose errors are looked for
SHORTEST_CLONE, ERRORS = 20, 2  # shorter reads are alike by chance


class _Round(NamedTuple):
    """A sample of one file's distinct reads, or of one column's."""

    inserts: Sequences
    amounts: Floats  # each one's count or value
    left: str
    right: str
    summary: dict[str, object]


@dataclass(frozen=True)
class Experiment:
    """The reads are in a random order, so any first part of them is a fair sample."""

    library: Library
    inserts: Sequences
    amounts: Floats  # a row for each round, of each read's count; or one row of values
    rounds: list[int]  # empty for values
    summaries: list[dict[str, object]]  # of each round's input
    last: Sequences  # all the reads of the last round as they were given, for finding sites
    notes: list[str]


def read_experiment(runtime: Runtime, sources: object, options: Options) -> Experiment:
    given = _sources(sources)
    numbers = _round_numbers(options.rounds)
    left, right = (_flank(f"--{side}", vars(options)[side]) for side in ("left", "right"))
    parts, notes, has_values = [], list[str](), False
    for source in given:
        last, columns, has_values = _columns(source, len(given), options)
        notes += last.notes
        budget = MOST_BASES // (len(given) * len(columns))
        parts += [
            _sampled(last, column, budget, options.random_seed, has_values) for column in columns
        ]
        if len(columns) > 1:
            last = last.subset(np.flatnonzero(columns[-1]))
    if len(parts) == 1 and not has_values:
        shuffled = parts[0].inserts.shuffled(runtime, 0, options.random_seed)
        summary: dict[str, object] = {"source": "shuffled reads", "sequences": len(shuffled)}
        parts.insert(
            0, parts[0]._replace(inserts=shuffled, amounts=np.ones(len(shuffled)), summary=summary)
        )
        numbers = [0, *(numbers or [1])]
        notes.append(
            f"{last.source}: with one round, its shuffled reads stand for the initial library"
        )
    rounds = _checked_rounds(numbers, len(parts), has_values)

    library = Library(
        _common_length(parts),
        _joined(left, [part.left for part in parts]),
        _joined(right[::-1], [part.right[::-1] for part in parts])[::-1],
        last.both_strands(options.strand),
    )
    if detected := [part for part in parts if part.left or part.right]:
        notes.append(
            f"{last.source}: found the constant flanks {detected[-1].left}...{detected[-1].right}"
        )
    inserts, amounts = _merged(parts, options.random_seed)
    if len(inserts) < FEWEST_DISTINCT:
        raise InputError(
            f"{last.source}: only {plural(len(inserts), 'distinct sequence')}; "
            f"give at least {FEWEST_DISTINCT}"
        )
    if any(part.summary.get("sampled") for part in parts):
        notes.append(f"{last.source}: fitted a random sample of {len(inserts):,} distinct reads")
    if not has_values and (errors := _clone_errors(runtime, inserts, amounts.sum(0))).any():
        inserts, amounts = inserts.subset(np.flatnonzero(~errors)), amounts[:, ~errors]
        notes.append(
            f"{last.source}: left out {plural(int(errors.sum()), 'misread variant')} of clones"
        )
    return Experiment(library, inserts, amounts, rounds, [p.summary for p in parts], last, notes)


def _sources(sources: object) -> list[SequenceSource]:
    if isinstance(sources, str | PathLike | Sequences):
        return [sources]
    given = (
        list(zip(range(_core.affinity.max_rounds + 1), sources, strict=False))
        if isinstance(sources, Iterable)
        else []
    )
    if not 0 < len(given) <= _core.affinity.max_rounds:
        raise UsageError(
            f"give from 1 to {_core.affinity.max_rounds} rounds, each a file or a list of reads"
        )
    if sum(isinstance(source, str) and source == "-" for _, source in given) > 1:
        raise UsageError("standard input can be read only once; give a file for the other '-'")
    return [source for _, source in given]


def _round_numbers(rounds: str | Sequence[int] | None) -> list[int]:
    if rounds is None:
        return []
    words = re.split(r"[,; ]+", rounds.strip()) if isinstance(rounds, str) else rounds
    texts = (
        [str(word) for word in words[: LAST_ROUND + 2]]
        if isinstance(words, Sequence | np.ndarray)
        else []
    )
    if not texts or not all(re.fullmatch("[0-9]{1,3}", t) and int(t) <= LAST_ROUND for t in texts):
        raise refusal("--rounds", f"numbers from 0 to {LAST_ROUND}, as 0,2,3", rounds)
    numbers = list(map(int, texts))
    if sorted(set(numbers)) != numbers:
        raise UsageError("--rounds must rise; give the rounds and their files earliest first")
    return numbers


def _checked_rounds(numbers: list[int], count: int, has_values: bool) -> list[int]:
    if has_values:
        if numbers:
            raise UsageError(
                "--rounds is for counts, and this table has one value a sequence; leave it out"
            )
        return []
    if count > _core.affinity.max_rounds:
        raise UsageError(f"{count} rounds; give at most {_core.affinity.max_rounds}")
    if numbers and (len(numbers) != count or numbers[-1] == 0):
        raise UsageError(
            f"--rounds must give a number for each of the {count} rounds, and not only 0"
        )
    return numbers or list(range(count))


def _flank(option: str, letters: object) -> str:
    if letters is not None and not (
        isinstance(letters, str) and re.fullmatch("(?i)[ACGTUN]*", letters)
    ):
        raise refusal(option, "bases: A, C, G, T, U or N", letters)
    return str(letters or "").upper().replace("U", "T")


def _columns(
    source: SequenceSource, files: int, options: Options
) -> tuple[Sequences, list[Floats], bool]:
    """Return a file's reads, its columns of counts or of values, and whether they are values."""
    table = read_with_columns(source, count_threads(options.threads))
    reads, columns = table.sequences, list(table.columns.T)
    if reads.lengths.max() > LONGEST_READ:
        raise InputError(
            f"{reads.source}: a sequence is over {LONGEST_READ:,} bases; "
            "give reads or probes, or use discover"
        )
    if not columns:
        return reads, [np.broadcast_to(1.0, len(reads))], False
    is_counted = (
        files > 1
        or len(columns) > 1
        or options.rounds
        or re.search("(?i)count|reads", table.places[0])
    )
    if not is_counted:
        return reads, columns, True
    columns = [np.nan_to_num(column) for column in columns]
    if min(column.min() for column in columns) < 0 or (files > 1 and len(columns) > 1):
        raise InputError(
            f"{reads.source}: its numbers are not counts of one round each; "
            "give one table of counts, or of one value a sequence"
        )
    for place, column in zip(table.places, columns, strict=True):
        if not column.any():
            raise InputError(f"{reads.source}: {place} counts no read; remove that round")
    return reads, columns, False


def _sampled(reads: Sequences, amounts: Floats, budget: int, seed: int, has_values: bool) -> _Round:
    """Choose reads by their hashes, so that the copies of a read stay together."""
    is_seen = np.isfinite(amounts) if has_values else amounts > 0
    copies = is_seen if has_values else amounts
    summary = {
        **reads.summary(),
        "sequences": int(copies.sum()),
        "bases": int(copies @ reads.lengths),
    }
    hashes = _core.dna.hash_sequences(reads.core, seed)
    share = budget / max(int(reads.lengths[is_seen].sum()), 1)
    if share < 1:
        is_seen &= hashes < np.uint64(share * 2.0**63) * np.uint64(2)
        summary["sampled"] = True
    if not len(chosen := np.flatnonzero(is_seen)):
        raise InputError(f"{reads.source}: no sequence has a number; give counts or values")
    _, firsts, kinds = np.unique(hashes[chosen], return_index=True, return_inverse=True)
    totals = np.bincount(kinds, amounts[chosen]) / (np.bincount(kinds) if has_values else 1)
    distinct = reads.subset(chosen[firsts])
    left = right = np.empty(0, np.uint8)
    if len(distinct) >= FEWEST_READS:
        left, right = constant_flanks(distinct.subset(evenly_spaced(len(distinct), READS)))
    if len(left) or len(right):
        ends = distinct.starts[1:] - 1
        begins = np.minimum(distinct.starts[:-1] + len(left), ends)
        distinct = cropped(distinct, begins, np.maximum(ends - len(right), begins))
    return _Round(distinct, totals, decode(left), decode(right), summary)


def _common_length(parts: list[_Round]) -> int:
    """The length alone would tell the rounds apart, if they differed in it."""
    usual = [(np.bincount(part.inserts.lengths), part.summary["source"]) for part in parts]
    fixed = [
        (int(counts.argmax()), name) for counts, name in usual if 2 * counts.max() > counts.sum()
    ]
    for length, name in fixed:
        if length != fixed[0][0]:
            raise InputError(
                f"{name}: its reads have {length} variable bases, and those of {fixed[0][1]} "
                f"{fixed[0][0]}; give rounds of one library, trimmed alike"
            )
    return max(int(usual[0][0].argmax()), 1)


def _joined(given: str, detected: list[str]) -> str:
    """Return the left flank. What was cut from the reads lies next to the insert."""
    longest = max(detected, key=len)
    agreed = (
        set(letters) - {"N"}
        for letters in zip(*(d.rjust(len(longest), "N") for d in detected), strict=True)
    )
    found = "".join(letters.pop() if len(letters) == 1 else "N" for letters in agreed)
    if re.search(found.replace("N", ".") + "$", given):
        return given
    return found if found.endswith(given) else given + found


def _merged(parts: list[_Round], seed: int) -> tuple[Sequences, Floats]:
    hashes: list[Words] = [_core.dna.hash_sequences(part.inserts.core, seed + 1) for part in parts]
    _, firsts, rows = np.unique(np.concatenate(hashes), return_index=True, return_inverse=True)
    amounts = np.array(
        [
            np.bincount(own, part.amounts, len(firsts))
            for part, own in zip(parts, _split(rows, hashes), strict=True)
        ],
        float,
    )
    if len(parts) == 1:  # values of probes that differ only by errors in their flanks
        amounts /= np.bincount(rows)
    starts = np.append(0, np.concatenate([part.inserts.lengths + 1 for part in parts]).cumsum())
    bases = np.concatenate([part.inserts.bases for part in parts])
    everything = replace(parts[-1].inserts, bases=frozen(bases), starts=starts, loci=None)
    return everything.subset(firsts), amounts


def _split(rows: Integers, parts: list[Words]) -> Iterator[Integers]:
    return iter(np.split(rows, np.cumsum([len(part) for part in parts[:-1]], dtype=int)))


def _clone_errors(runtime: Runtime, inserts: Sequences, totals: Floats) -> Flags:
    """Mark the reads that differ from a large clone only by errors of sequencing."""
    marked = np.zeros(len(inserts), bool)
    clones = np.flatnonzero(totals >= max(FEWEST_COPIES, LEAST_CLONE_SHARE * totals.sum()))
    for clone in clones[np.argsort(-totals[clones], kind="stable")][:CLONES].tolist():
        if len(word := inserts[clone].replace("U", "T")[:32]) >= SHORTEST_CLONE and "N" not in word:
            near = sites_near(runtime, inserts, word, ERRORS, False).indices
            marked[near[totals[near] < totals[clone] / 10]] = True
    return marked
