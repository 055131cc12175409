"""Simulated genomes and their peaks."""

import struct
from pathlib import Path

import numpy as np

from motifsmith._base.alphabet import allowed_bases

LINE = 60
STRETCH = 100 * LINE  # of one GC content and one case
PEAK_WIDTH = 300
PLANTED = {"CCASYAGRKGGCR": 0.6, "TGASTCAG": 0.2, "GTCACGTGAC": 0.1}  # by their shares of the peaks
LETTERS = np.frombuffer(b"ACGT", np.uint8)


def contig_lengths(bases: int) -> dict[str, int]:
    """As in a human genome, there are 24, and the longest has five times the shortest's bases."""
    weights = np.linspace(5, 1, 24)
    stretches = np.rint(bases / STRETCH * weights / weights.sum()).astype(int)
    return {f"chr{number}": STRETCH * int(n) for number, n in enumerate(stretches, 1)}


def write_peaks(path: Path, lengths: dict[str, int], count: int) -> dict[str, np.ndarray]:
    """Write narrowPeak, and return each contig's summits."""
    random, total, summits = np.random.default_rng(0), sum(lengths.values()), {}
    with path.open("w") as file:
        for name, length in lengths.items():
            places = random.integers(PEAK_WIDTH, length - PEAK_WIDTH, round(count * length / total))
            summits[name] = places = np.sort(places)
            signals = random.lognormal(3, 1, len(places))
            half = PEAK_WIDTH // 2
            file.writelines(
                f"{name}\t{at - half}\t{at + half}\t.\t1000\t.\t{signal:.5f}\t-1\t4.5\t{half}\n"
                for at, signal in zip(places.tolist(), signals.tolist(), strict=True)
            )
    return summits


def write_genome(
    fasta: Path, two_bit: Path | None, lengths: dict[str, int], summits: dict[str, np.ndarray]
) -> None:
    random, records = np.random.default_rng(1), []
    with fasta.open("wb") as file:
        for name, length in lengths.items():
            codes = _random_codes(random, length)
            _plant(random, codes, summits.get(name, np.empty(0, int)))
            letters = LETTERS[codes].reshape(-1, STRETCH)
            letters[::2] |= 32
            lines = np.pad(letters.reshape(-1, LINE), [(0, 0), (0, 1)], constant_values=10)
            file.write(f">{name}\n".encode())
            file.write(lines.data)
            if two_bit:
                digits = np.array([2, 1, 3, 0], np.uint8)[codes].reshape(-1, 4).T
                packed = digits[0] << 6 | digits[1] << 4 | digits[2] << 2 | digits[3]
                records.append(struct.pack("<4I", length, 0, 0, 0) + packed.tobytes())
    if two_bit:
        offset, index = 16 + sum(len(name) + 5 for name in lengths), b""
        for name, record in zip(lengths, records, strict=True):
            index += bytes([len(name)]) + name.encode() + struct.pack("<I", offset)
            offset += len(record)
        with two_bit.open("wb") as file:
            file.writelines([struct.pack("<4I", 0x1A412743, 0, len(lengths), 0), index, *records])


def _random_codes(random: np.random.Generator, length: int) -> np.ndarray:
    draws = np.frombuffer(random.bytes(length), np.uint8).reshape(-1, STRETCH)
    gc = (256 * random.normal(0.41, 0.06, (len(draws), 1))).clip(50, 200).astype(np.uint8)
    return ((draws & 1) * np.uint8(3) ^ (draws < gc)).ravel()


def _plant(random: np.random.Generator, codes: np.ndarray, summits: np.ndarray) -> None:
    for word, share in PLANTED.items():
        chosen = summits[random.random(len(summits)) < share]
        starts = chosen + np.rint(random.normal(0, 15, len(chosen))).astype(int)
        for column, allowed in enumerate(allowed_bases(word)):
            chances = 0.92 * allowed / allowed.sum() + 0.02
            codes[starts + column] = random.choice(4, len(starts), p=chances)
