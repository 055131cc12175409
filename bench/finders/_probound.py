"""PyProBound as a command: `fit MODEL ROUNDS LEFT RIGHT FILE...` or `predict MODEL READS`.

It has a non-specific mode and two of width 14, and is otherwise set up as its user guide says.
"""

import os
import sys

import pandas
import pyprobound as pb
import torch

import motifsmith as ms

WIDTH, FLANK = 14, 5
ALPHABET = pb.alphabets.DNA()


def table_of(frame: pandas.DataFrame, left: str, right: str) -> pb.CountTable:
    frame = frame[~frame.index.str.contains("N")]
    flanks = {"left_flank": left.rjust(FLANK, "*"), "right_flank": right.ljust(FLANK, "*")}
    return pb.CountTable(
        frame, ALPHABET, **flanks, left_flank_length=FLANK, right_flank_length=FLANK
    )


def build(table: pb.CountTable, numbers: list[int]) -> tuple[list, list]:
    matrices = [pb.layers.PSAM(kernel_size=WIDTH, alphabet=ALPHABET) for _ in range(2)]
    modes = [pb.Mode.from_nonspecific(pb.layers.NonSpecific(alphabet=ALPHABET), table)]
    modes += [pb.Mode.from_psam(matrix, table) for matrix in matrices]
    rounds = [pb.rounds.InitialRound()]
    for number in range(numbers[0] + 1, numbers[-1] + 1):
        following = pb.rounds.BoundUnsaturatedRound.from_binding
        rounds.append(following(modes, rounds[-1], train_depth=number in numbers))
    return matrices, [rounds[number - numbers[0]] for number in numbers]


def fit(model: str, rounds: str, left: str, right: str, *files: str) -> None:
    numbers = list(map(int, rounds.split(",")))
    counts = [pandas.Series(list(ms.read_sequences(file))).value_counts() for file in files]
    table = table_of(pandas.concat(counts, axis=1, ignore_index=True).fillna(0), left, right)
    matrices, sampled = build(table, numbers)
    loss = pb.MultiExperimentLoss([pb.Experiment(sampled)])
    optimizer = pb.Optimizer(
        loss, [table], device="cpu", checkpoint=f"{model}.pt", output=os.devnull
    )
    optimizer.train_sequential()
    optimizer.reload()
    torch.save((numbers, left, right, sampled[-1].state_dict()), model)
    with torch.no_grad():
        late = table.seqs[table.target[:, -1] > 0]
        parts = torch.stack([part(late) for part in sampled[-1].aggregate.contributions])
        shares = parts.softmax(0).mean(1).tolist()  # the first motif binds most of the last round
        ranked = sorted(range(2), key=lambda index: -shares[1 + index])
        motifs = [ms.Motif(matrices[i].get_filter(0)[0].T.softmax(1).numpy()) for i in ranked]
    print(ms.convert(motifs, format="meme"))


def predict(model: str, reads: str) -> None:
    numbers, left, right, state = torch.load(model)
    sequences = [read.replace("N", "*") for read in ms.read_sequences(reads)]
    table = table_of(pandas.DataFrame({"count": 1}, index=sequences), left, right)
    last = build(table, numbers)[1][-1]
    last.load_state_dict(state)
    with torch.no_grad():
        print(*last.log_aggregate(table.seqs).tolist(), sep="\n")


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.manual_seed(0)
    {"fit": fit, "predict": predict}[sys.argv[1]](*sys.argv[2:])
