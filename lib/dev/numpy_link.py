#!/usr/bin/env python3
"""Vectorised NumPy speed baseline: a sweep of 64 beams on a link with echoes, on one thread.

Usage: numpy_link.py loudest|fitted [TRIALS].
Prints the gain loss, the outage and the trials per second of processor time as JSON.
The link has two to four Rayleigh paths, an SNR of -5 to 25 dB and 2-bit phase shifters.
Only powers are read.
`fitted` ends on the pencil of the one path that explains the powers best, by least squares.
"""
import json
import os
import sys
import time
from typing import Any

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np  # noqa: E402
from numpy.typing import NDArray  # noqa: E402

Array = NDArray[Any]
N, BATCH, EDGE = 64, 1000, np.pi / 3


def steer(angles: Array) -> Array:
    phases = np.pi * np.multiply.outer(np.sin(angles), np.arange(N))
    return np.asarray(np.exp(1j * phases) / np.sqrt(N))


def two_bits(beams: Array) -> Array:
    quarters = np.round(np.angle(beams) / (np.pi / 2))
    return np.asarray(np.exp(0.5j * np.pi * quarters) / np.sqrt(N))


def midpoints(count: int) -> Array:
    return np.asarray(EDGE * ((np.arange(count) + 0.5) / count * 2 - 1))


def normal(random: np.random.Generator, columns: int) -> Array:
    shape = (BATCH, columns)
    return np.asarray((random.standard_normal(shape) + 1j * random.standard_normal(shape)) / 2**0.5)


def heard(beams: Array, channel: Array) -> Array:
    return np.asarray(abs((beams.conj() * channel).sum(1)) ** 2)


def run(is_fitted: bool, trials: int) -> dict[str, float]:
    random = np.random.default_rng(1)
    sweep, grid = two_bits(steer(midpoints(64))), steer(midpoints(640))
    pencils, patterns = two_bits(grid), abs(sweep.conj() @ grid.T) ** 2
    patterns = patterns / np.linalg.norm(patterns, axis=0)
    gains, losses = [], []
    for _ in range(trials // BATCH):
        count = random.integers(2, 5, (BATCH, 1))
        snr = 10 ** (random.uniform(-5, 25, (BATCH, 1)) / 10)
        alphas = normal(random, 4) * (np.arange(4) < count) * np.sqrt(N * snr / count)
        paths = steer(random.uniform(-EDGE, EDGE, (BATCH, 4)))
        channel = np.einsum("tl,tln->tn", alphas, paths)
        powers = abs(channel @ sweep.conj().T + normal(random, 64)) ** 2
        final = pencils[((powers - 1) @ patterns).argmax(1)] if is_fitted else sweep[powers.argmax(1)]
        on_strongest = two_bits(paths[np.arange(BATCH), abs(alphas).argmax(1)])
        gains.append(heard(final, channel) / (abs(channel) ** 2).sum(1))
        losses.append(heard(final, channel) < 0.1 * heard(on_strongest, channel))
    return {"gain_loss_db": float(-10 * np.log10(np.mean(gains))), "lost_rate": float(np.mean(losses))}


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in ("loudest", "fitted"):
        sys.exit(__doc__)
    trials = int(sys.argv[2]) if len(sys.argv) > 2 else 30_000
    start = time.process_time()
    result = run(sys.argv[1] == "fitted", trials)
    print(json.dumps(result | {"trials_per_s": trials / (time.process_time() - start)}))
